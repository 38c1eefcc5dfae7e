// Package peterson uses the function forms of the atomics, a turn that is given away, and a wait
// loop that counts its turns and then sleeps.
package peterson

import (
	"sync/atomic"
	"time"
)

type Lock struct {
	flag []int32
	turn *int32
}

func New(n int) Lock { return Lock{flag: make([]int32, n), turn: new(int32)} }

func (l Lock) Lock(me int) {
	you := int32(me ^ 1)
	atomic.StoreInt32(&l.flag[me], 1)
	atomic.StoreInt32(l.turn, you)
	for spins := 0; ; spins++ {
		switch {
		case atomic.LoadInt32(l.turn) != you, atomic.LoadInt32(&l.flag[you]) == 0:
			return
		case spins > 1000:
			time.Sleep(time.Microsecond)
		}
	}
}

func (l Lock) Unlock(me int) { atomic.StoreInt32(&l.flag[me], 0) }
