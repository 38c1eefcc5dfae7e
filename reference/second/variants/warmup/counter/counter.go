// Package counter swaps pointers to numbers that never change, and retries by recursion.
package counter

import "sync/atomic"

type Boxed struct{ atomic.Pointer[int] }

func New(int) *Boxed {
	b := new(Boxed)
	b.Store(new(int))
	return b
}

func (b *Boxed) Next(id int) int {
	old := b.Load()
	if next := *old + 1; b.CompareAndSwap(old, &next) {
		return *old
	}
	return b.Next(id)
}
