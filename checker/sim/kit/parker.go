package kit

import (
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

// Parker is the twin of the kit's Parker.
type Parker struct {
	_              [0]uint64
	permit, parked bool `heap:"-"`
}

func (p *Parker) Park() {
	w := sched.Step(sched.Update, unsafe.Pointer(p), unsafe.Sizeof(*p))
	sched.Describe("Park()")
	if p.parked {
		sched.Fail(failure.Rule, "A kit.Parker is for one thread at a time, but another is parked on this one already. "+
			"Give each waiter a Parker of its own.")
	}
	if !p.permit {
		p.parked = true
		sched.Describe("Park() sleeps")
		sched.Await(func() bool { return p.permit })
		sched.Describe("Park() wakes")
	}
	p.permit, p.parked = false, false
	w.Updated(true)
}

func (p *Parker) Unpark() {
	w := sched.Step(sched.Update, unsafe.Pointer(p), unsafe.Sizeof(*p))
	sched.Describe("Unpark()")
	changed := !p.permit
	p.permit = true
	w.Updated(changed)
}
