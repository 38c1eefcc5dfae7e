// Package stack uses no registers: there is one token, and a stack for each proposal.
package stack

import "lockstep/assignments/kit"

type Protocol struct {
	token  kit.Stack[struct{}]
	offers [2]kit.Stack[int]
}

func New(int) *Protocol {
	p := &Protocol{}
	p.token.Push(struct{}{})
	return p
}

func (p *Protocol) Decide(id, v int) int {
	p.offers[id].Push(v)
	if _, won := p.token.Pop(); !won {
		v, _ = p.offers[1-id].Pop()
	}
	return v
}
