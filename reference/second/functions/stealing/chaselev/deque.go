// Package chaselev keeps one slot free, starts at 32 slots or more, caches the top, and shrinks.
package chaselev

import (
	"runtime"
	"sync/atomic"
	"unsafe"
)

const minSize = 32

type array struct {
	mask  int64
	items []unsafe.Pointer
}

func newArray(size int64) *array { return &array{size - 1, make([]unsafe.Pointer, size)} }

func (a *array) get(i int64) unsafe.Pointer    { return atomic.LoadPointer(&a.items[i&a.mask]) }
func (a *array) put(i int64, p unsafe.Pointer) { atomic.StorePointer(&a.items[i&a.mask], p) }

type Deque[T any] struct {
	top       int64
	_         [56]byte
	bottom    int64
	cachedTop int64
	active    unsafe.Pointer
}

func New[T any](capacity int) *Deque[T] {
	return &Deque[T]{active: unsafe.Pointer(newArray(max(int64(capacity), minSize)))}
}

func (d *Deque[T]) array() *array { return (*array)(atomic.LoadPointer(&d.active)) }

func (d *Deque[T]) resize(size, top, bottom int64) {
	from, to := d.array(), newArray(size)
	for i := top; i < bottom; i++ {
		to.put(i, from.get(i))
	}
	atomic.StorePointer(&d.active, unsafe.Pointer(to))
}

func (d *Deque[T]) PushBottom(item T) {
	b := d.bottom // nobody else writes it
	if mask := d.array().mask; b-d.cachedTop >= mask {
		if d.cachedTop = atomic.LoadInt64(&d.top); b-d.cachedTop >= mask {
			d.resize(2*(mask+1), d.cachedTop, b)
		}
	}
	d.array().put(b, unsafe.Pointer(&item))
	atomic.StoreInt64(&d.bottom, b+1)
}

func (d *Deque[T]) PopBottom() (item T, ok bool) {
	b, a := d.bottom-1, d.array()
	atomic.StoreInt64(&d.bottom, b)
	t := atomic.LoadInt64(&d.top)
	if b < t {
		atomic.StoreInt64(&d.bottom, t)
		return
	}
	p := a.get(b)
	if b > t {
		if size := a.mask + 1; size > minSize && b-t < size/4 {
			d.resize(size/2, t, b)
		}
		return *(*T)(p), true
	}
	if atomic.CompareAndSwapInt64(&d.top, t, t+1) {
		item, ok = *(*T)(p), true
	}
	atomic.StoreInt64(&d.bottom, t+1)
	return
}

func (d *Deque[T]) Steal() (item T, ok bool) {
	for ; ; runtime.Gosched() {
		t := atomic.LoadInt64(&d.top)
		b := atomic.LoadInt64(&d.bottom)
		a := d.array()
		if b-t <= 0 {
			return
		}
		if p := a.get(t); atomic.CompareAndSwapInt64(&d.top, t, t+1) {
			return *(*T)(p), true
		}
	}
}
