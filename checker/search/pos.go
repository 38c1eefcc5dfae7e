package search

import (
	"math/rand/v2"

	"lockstep/checker/sched"
)

// POS is partial-order sampling, after Yuan, Yang and Gu. Each pending step has a random
// priority, drawn anew only when a step that conflicts with it is taken. So a thread can stand
// still for long, and independent steps use up no chance.
type POS struct {
	Rand  *rand.Rand
	ranks priorities
	coin  coin
}

// Begin implements [Strategy].
func (p *POS) Begin() bool {
	p.ranks, p.coin = p.ranks[:0], newCoin(p.Rand)
	return true
}

// Pick implements [Strategy].
func (p *POS) Pick(r *sched.Run) sched.ThreadID {
	picked := p.ranks.highest(&p.coin, r)
	kind, word := r.Thread(picked).Next()
	for _, id := range r.Awake() {
		otherKind, otherWord := r.Thread(id).Next()
		if id == picked || word != nil && word == otherWord && (kind.Writes() || otherKind.Writes()) {
			p.ranks[id] = p.coin.below(topPriority)
		}
	}
	return picked
}
