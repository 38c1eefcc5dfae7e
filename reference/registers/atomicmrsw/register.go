// Package atomicmrsw is an atomic register for many readers, who tell each other what they have
// read. It follows Israeli and Li (1993).
package atomicmrsw

import "lockstep/assignments/kit"

type stamped struct{ stamp, value int }

// Register is written by thread 0 and read by the others.
type Register struct {
	mail   [][]kit.AtomicSRSW[stamped] // mail[from][to]
	writes int                         // the writer's own
}

// New returns a register that holds 0.
func New(n int) *Register {
	r := &Register{mail: make([][]kit.AtomicSRSW[stamped], n)}
	for from := range r.mail {
		r.mail[from] = make([]kit.AtomicSRSW[stamped], n)
	}
	return r
}

// Read returns the newest value that anybody has told it. It tells all readers first, so that no
// later Read returns an older one.
func (r *Register) Read(id int) int {
	var newest stamped
	for from := range r.mail {
		if told := r.mail[from][id].Read(); told.stamp > newest.stamp {
			newest = told
		}
	}
	r.tellReaders(id, newest)
	return newest.value
}

// Write sets the value.
func (r *Register) Write(id, v int) {
	r.writes++
	r.tellReaders(id, stamped{r.writes, v})
}

func (r *Register) tellReaders(from int, news stamped) {
	for to := 1; to < len(r.mail); to++ {
		r.mail[from][to].Write(news)
	}
}
