// Package stack is Herlihy's consensus protocol for two threads and a stack (1991).
package stack

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

// Protocol lets threads 0 and 1 agree on one value.
type Protocol struct {
	proposed [2]atomic.Int64
	lots     kit.Stack[string]
}

// New returns a protocol in which nobody has proposed yet.
func New(int) *Protocol {
	p := new(Protocol)
	p.lots.Push("lose")
	p.lots.Push("win")
	return p
}

// Decide returns the proposal of the thread that pops first.
func (p *Protocol) Decide(id, v int) int {
	p.proposed[id].Store(int64(v)) // Before the race, so that a loser is sure to find it.
	if lot, _ := p.lots.Pop(); lot == "win" {
		return v
	}
	return int(p.proposed[1-id].Load())
}
