// Package util serves exercises that allow different primitives.
package util

import "sync/atomic"

// Word is a number that threads share.
type Word struct{ value atomic.Uint64 }

// Take adds 1 with a swap, and returns the number that it replaced.
func (w *Word) Take() int {
	for {
		if old := w.value.Load(); w.value.CompareAndSwap(old, old+1) {
			return int(old)
		}
	}
}

// TakeInto is not for the counter, which allows neither Add nor channels.
func (w *Word) TakeInto(numbers chan<- uint64) { numbers <- w.value.Add(1) - 1 }
