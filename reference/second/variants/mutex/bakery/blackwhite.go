// Package bakery is Taubenfeld's black-white Bakery (2004), whose numbers never exceed n.
package bakery

import (
	"runtime"
	"sync/atomic"
)

type customer struct {
	choosing, black atomic.Bool
	number          atomic.Int32
}

type Lock struct {
	black     atomic.Bool // the colour of new tickets; the other colour is served first
	customers []customer
}

func New(n int) *Lock { return &Lock{customers: make([]customer, n)} }

func await(done func() bool) {
	for !done() {
		runtime.Gosched()
	}
}

func (l *Lock) Lock(id int) {
	me := &l.customers[id]
	me.choosing.Store(true)
	colour, number := l.black.Load(), int32(1)
	me.black.Store(colour)
	for j := range l.customers {
		if c := &l.customers[j]; c.black.Load() == colour {
			number = max(number, c.number.Load()+1)
		}
	}
	me.number.Store(number)
	me.choosing.Store(false)

	for j := range l.customers {
		c := &l.customers[j]
		await(func() bool { return !c.choosing.Load() })
		if c.black.Load() == colour {
			await(func() bool {
				theirs := c.number.Load()
				return theirs == 0 || theirs > number || theirs == number && j >= id || c.black.Load() != colour
			})
		} else {
			await(func() bool { return c.number.Load() == 0 || l.black.Load() != colour || c.black.Load() == colour })
		}
	}
}

func (l *Lock) Unlock(id int) {
	me := &l.customers[id]
	l.black.Store(!me.black.Load())
	me.number.Store(0)
}
