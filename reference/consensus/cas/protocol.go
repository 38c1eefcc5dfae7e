// Package cas is consensus for any number of threads, from compare-and-swap.
package cas

import "sync/atomic"

// Protocol lets the threads with ids 0 to n-1 agree on one value.
type Protocol struct {
	decision atomic.Pointer[int] // nil until the first swap, and the same for ever after
}

// New returns a protocol in which nobody has proposed yet.
func New(int) *Protocol { return new(Protocol) }

// Decide returns the proposal of the thread that swaps first.
func (p *Protocol) Decide(id, v int) int {
	p.decision.CompareAndSwap(nil, &v)
	return *p.decision.Load()
}
