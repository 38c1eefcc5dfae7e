// Package counter uses the function forms of the atomics, a plain integer type and goto.
package counter

import "sync/atomic"

type Ticket uint64

func New(int) *Ticket { return new(Ticket) }

func (t *Ticket) Next(int) int {
	word := (*uint64)(t)
again:
	old := atomic.LoadUint64(word)
	if !atomic.CompareAndSwapUint64(word, old, old+1) {
		goto again
	}
	return int(old)
}
