package search

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker/sched"
)

// priorities rank threads; the highest awake one runs. A new thread gets a random rank.
type priorities []int

const topPriority = 1 << 30

func (p *priorities) fill(chance *coin, threads int) {
	for len(*p) < threads {
		*p = append(*p, chance.below(topPriority))
	}
}

func (p *priorities) highest(chance *coin, r *sched.Run) sched.ThreadID {
	p.fill(chance, len(r.Threads()))
	awake := r.Awake()
	ranks, best := *p, awake[0]
	top := ranks[best] // kept beside it, so that the loop takes no branch on a rank
	for _, id := range awake[1:] {
		if rank := ranks[id]; rank > top {
			best, top = id, rank
		}
	}
	return best
}

// PCT is probabilistic concurrency testing, after Burckhardt, Kothari, Musuvathi and Nagarakatte:
// threads run by priority, and at a few random steps the running one drops to the bottom.
type PCT struct {
	Rand *rand.Rand

	ranks   priorities
	coin    coin
	changes []int
	bottom  int
	picks   int // in this run, and so an estimate for the next
}

// Begin implements [Strategy].
func (p *PCT) Begin() bool {
	const maxChanges, minLength = 5, 8
	length := max(p.picks, minLength)
	p.ranks, p.changes, p.bottom, p.picks = p.ranks[:0], p.changes[:0], 0, 0
	p.coin = newCoin(p.Rand)
	for range 1 + p.coin.below(maxChanges) {
		p.changes = append(p.changes, 1+p.coin.below(length))
	}
	return true
}

// Pick implements [Strategy].
func (p *PCT) Pick(r *sched.Run) sched.ThreadID {
	last := r.Thread(r.Last())
	p.picks++
	spinning := last.Enabled() && !last.Awake()
	if int(last.ID) < len(p.ranks) && (spinning || slices.Contains(p.changes, p.picks)) {
		p.bottom--
		p.ranks[last.ID] = p.bottom
	}
	return p.ranks.highest(&p.coin, r)
}
