// Package vector never moves a value: its buckets double, as in Dechev, Pirkelbauer and Stroustrup's vector.
package vector

import (
	"math/bits"
	"sync/atomic"
)

type Vector[T any] struct {
	buckets [40]atomic.Pointer[[]atomic.Pointer[T]]
	size    atomic.Int64
}

func New[T any](int) *Vector[T] { return &Vector[T]{} }

func (w *Vector[T]) at(i int) *atomic.Pointer[T] {
	b := bits.Len(uint(i+1)) - 1
	if w.buckets[b].Load() == nil {
		fresh := make([]atomic.Pointer[T], 1<<b)
		w.buckets[b].CompareAndSwap(nil, &fresh)
	}
	return &(*w.buckets[b].Load())[i+1-1<<b]
}

func (w *Vector[T]) Len() int { return int(w.size.Load()) }

func (w *Vector[T]) Push(v T) int {
	for {
		n := w.size.Load()
		mine := w.at(int(n)).CompareAndSwap(nil, &v)
		w.size.CompareAndSwap(n, n+1)
		if mine {
			return int(n)
		}
	}
}

func (w *Vector[T]) Get(i int) (v T, ok bool) {
	if uint(i) >= uint(w.Len()) {
		return v, false
	}
	return *w.at(i).Load(), true
}

func (w *Vector[T]) Set(i int, v T) bool {
	if uint(i) >= uint(w.Len()) {
		return false
	}
	w.at(i).Store(&v)
	return true
}
