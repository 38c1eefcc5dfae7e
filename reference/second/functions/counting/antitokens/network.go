// Package antitokens is a periodic network whose balancers are plain toggles under spin locks.
package antitokens

import (
	"runtime"
	"sync/atomic"
)

type gate struct {
	held  int32
	south bool
}

func (g *gate) pass(anti bool) (south bool) {
	for atomic.SwapInt32(&g.held, 1) == 1 {
		runtime.Gosched()
	}
	defer atomic.StoreInt32(&g.held, 0)
	g.south = !g.south
	return g.south == anti
}

type Periodic struct {
	width int
	gates []gate
}

func New(width int) *Periodic {
	k := 0
	for 1<<k < width {
		k++
	}
	return &Periodic{width, make([]gate, k*k*width)}
}

func (p *Periodic) walk(wire int, anti bool) int {
	for layer, size := 0, p.width; layer < len(p.gates); layer += p.width {
		wire = min(wire, wire^(size-1))
		if p.gates[layer+wire].pass(anti) {
			wire ^= size - 1
		}
		if size /= 2; size == 1 {
			size = p.width
		}
	}
	return wire
}

func (p *Periodic) Traverse(wire int) int     { return p.walk(wire, false) }
func (p *Periodic) Antitraverse(wire int) int { return p.walk(wire, true) }
