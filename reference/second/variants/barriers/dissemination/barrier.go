// Package dissemination follows Mellor-Crummey and Scott: two sets of Boolean flags take turns,
// and the sense flips every other round.
package dissemination

import (
	"math"
	"runtime"
	"sync/atomic"
)

type flags struct {
	mine    [2][32]atomic.Bool
	partner [2][32]*atomic.Bool
	parity  int
	sense   bool
}

type Barrier struct {
	all  []*flags
	logP int
}

func New(p int) Barrier {
	b := Barrier{logP: int(math.Ceil(math.Log2(float64(p))))}
	for range p {
		b.all = append(b.all, &flags{sense: true})
	}
	for i, f := range b.all {
		for k := range b.logP {
			j := (i + 1<<k) % p
			f.partner[0][k], f.partner[1][k] = &b.all[j].mine[0][k], &b.all[j].mine[1][k]
		}
	}
	return b
}

func (b Barrier) Await(vpid int) {
	local := b.all[vpid]
	for instance := range b.logP {
		local.partner[local.parity][instance].Store(local.sense)
		for local.mine[local.parity][instance].Load() != local.sense {
			runtime.Gosched()
		}
	}
	if local.parity == 1 {
		local.sense = !local.sense
	}
	local.parity = 1 - local.parity
}
