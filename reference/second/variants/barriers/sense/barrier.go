// Package sense never resets anything: each ticket says which round it belongs to.
package sense

import (
	"sync/atomic"
	"time"
)

type Tickets struct {
	n, drawn uint64
}

func New(n int) *Tickets { return &Tickets{n: uint64(n)} }

func (t *Tickets) Await(int) {
	ticket := atomic.AddUint64(&t.drawn, 1) - 1
	full := ticket - ticket%t.n + t.n
	for spins := 0; atomic.LoadUint64(&t.drawn) < full; spins++ {
		if spins > 100 {
			time.Sleep(time.Microsecond)
		}
	}
}
