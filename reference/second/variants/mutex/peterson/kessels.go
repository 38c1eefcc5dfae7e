// Package peterson is Kessels's variant (1982), in which every register has a single writer: the
// victim is the exclusive or of two bits.
package peterson

import "sync/atomic"

type side struct{ wants, bit atomic.Bool }

type Kessels [2]side

func New(int) *Kessels { return new(Kessels) }

func (k *Kessels) Lock(id int) {
	mine, theirs := &k[id], &k[1-id]
	yielding := func() bool { return theirs.bit.Load() != (id == 1) }
	mine.wants.Store(true)
	bit := yielding()
	mine.bit.Store(bit)
	for {
		if !theirs.wants.Load() || yielding() != bit {
			return
		}
	}
}

func (k *Kessels) Unlock(id int) { k[id].wants.Store(false) }
