package search

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker/sched"
)

// priorities rank threads; the highest awake one runs. A new thread gets a random rank.
type priorities []int

const topPriority = 1 << 30

func (p *priorities) fill(random *rand.Rand, r *sched.Run) {
	for len(*p) < len(r.Threads()) {
		*p = append(*p, random.IntN(topPriority))
	}
}

func (p *priorities) highest(random *rand.Rand, r *sched.Run) sched.ThreadID {
	p.fill(random, r)
	awake := r.Awake()
	best := awake[0]
	for _, id := range awake[1:] {
		if (*p)[id] > (*p)[best] {
			best = id
		}
	}
	return best
}

// PCT is probabilistic concurrency testing, after Burckhardt, Kothari, Musuvathi and Nagarakatte:
// threads run by priority, and at a few random steps the running one drops to the bottom.
type PCT struct {
	Rand *rand.Rand

	ranks   priorities
	changes []int
	bottom  int
	picks   int // in this run, and so an estimate for the next
}

// Begin implements [Strategy].
func (p *PCT) Begin() bool {
	const maxChanges, minLength = 5, 8
	length := max(p.picks, minLength)
	p.ranks, p.changes, p.bottom, p.picks = p.ranks[:0], p.changes[:0], 0, 0
	for range 1 + p.Rand.IntN(maxChanges) {
		p.changes = append(p.changes, 1+p.Rand.IntN(length))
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
	return p.ranks.highest(p.Rand, r)
}
