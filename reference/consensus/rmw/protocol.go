// Package rmw is Herlihy's consensus protocol for two threads and a read-modify-write (1991).
package rmw

import "sync/atomic"

// Protocol lets threads 0 and 1 agree on one value.
type Protocol struct {
	proposed [2]atomic.Int64
	taken    atomic.Bool
}

// New returns a protocol in which nobody has proposed yet.
func New(int) *Protocol { return new(Protocol) }

// Decide returns the proposal of the thread that swaps first.
func (p *Protocol) Decide(id, v int) int {
	p.proposed[id].Store(int64(v)) // Before the race, so that a loser is sure to find it.
	if !p.taken.Swap(true) {
		return v
	}
	return int(p.proposed[1-id].Load())
}
