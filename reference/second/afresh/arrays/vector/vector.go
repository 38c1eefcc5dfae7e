// Package vector freezes a slot by putting a frozen copy of its entry there, and grows by half.
package vector

import "sync/atomic"

type entry[T any] struct {
	v      T
	frozen bool
}

type array[T any] struct {
	cells  []atomic.Pointer[entry[T]]
	bigger atomic.Pointer[array[T]]
}

type Vector[T any] struct {
	a atomic.Pointer[array[T]]
	n atomic.Int32
}

func New[T any](capacity int) *Vector[T] {
	x := &Vector[T]{}
	x.a.Store(&array[T]{cells: make([]atomic.Pointer[entry[T]], max(capacity, 20))})
	return x
}

func (x *Vector[T]) migrate(a *array[T]) {
	a.bigger.CompareAndSwap(nil, &array[T]{cells: make([]atomic.Pointer[entry[T]], len(a.cells)*3/2)})
	b := a.bigger.Load()
	for i := len(a.cells) - 1; i >= 0 && x.a.Load() == a; i-- {
		e := a.cells[i].Load()
		for !e.frozen {
			a.cells[i].CompareAndSwap(e, &entry[T]{e.v, true})
			e = a.cells[i].Load()
		}
		b.cells[i].CompareAndSwap(nil, &entry[T]{v: e.v})
	}
	x.a.CompareAndSwap(a, b)
}

func (x *Vector[T]) Len() int { return int(x.n.Load()) }

func (x *Vector[T]) Push(v T) int {
	e := &entry[T]{v: v}
	for {
		a, n := x.a.Load(), x.n.Load()
		if int(n) >= len(a.cells) {
			x.migrate(a)
		} else if a.cells[n].CompareAndSwap(nil, e) {
			x.n.CompareAndSwap(n, n+1)
			return int(n)
		} else {
			x.n.CompareAndSwap(n, n+1)
		}
	}
}

func (x *Vector[T]) Get(i int) (v T, ok bool) {
	for i >= 0 && i < x.Len() {
		a := x.a.Load()
		if e := a.cells[i].Load(); !e.frozen {
			return e.v, true
		}
		x.migrate(a)
	}
	return v, false
}

func (x *Vector[T]) Set(i int, v T) bool {
	for i >= 0 && i < x.Len() {
		a := x.a.Load()
		if e := a.cells[i].Load(); e.frozen {
			x.migrate(a)
		} else if a.cells[i].CompareAndSwap(e, &entry[T]{v: v}) {
			return true
		}
	}
	return false
}
