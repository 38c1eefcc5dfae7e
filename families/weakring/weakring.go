// Package weakring is the family of rings for one producer and one consumer, under weak memory. A call
// may find the ring full or empty when it no longer is, but only by a stale load.
package weakring

import (
	"lockstep/checker/sched"
	"lockstep/families"
	"lockstep/families/orders"
	"lockstep/families/ring"
)

// Bind grades the solution that newRing makes.
func Bind[R ring.Ring](newRing func(capacity int) R) families.Family {
	object := ring.Object
	object.Advice = orders.Advice
	return orders.Adapt(families.Family{Target: object.Bind(func(n int) ring.Ring { return settled{sched.Built(newRing(n))} })})
}

type settled struct{ ring ring.Ring }

func (s settled) Offer(item int) (ok bool) {
	orders.Settle(func() bool { ok = s.ring.Offer(item); return !ok })
	return ok
}

func (s settled) Poll() (item int, ok bool) {
	orders.Settle(func() bool { item, ok = s.ring.Poll(); return !ok })
	return item, ok
}
