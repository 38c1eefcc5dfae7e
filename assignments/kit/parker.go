package kit

import "sync/atomic"

// Parker lets one thread sleep until another wakes it, as Java's LockSupport does. It holds at
// most one permit, and at first none. It orders memory as the types of sync/atomic do.
type Parker struct {
	state atomic.Pointer[chan struct{}] // nil, permit, or the channel that a thread sleeps on
}

var permit = new(chan struct{})

// Park sleeps until there is a permit, and takes it. It never returns without one. Only one thread
// at a time may be in Park.
func (p *Parker) Park() {
	wake := make(chan struct{})
	if p.state.CompareAndSwap(nil, &wake) {
		<-wake
	}
	if p.state.Swap(nil) != permit {
		panic("kit: two threads park on one Parker at once")
	}
}

// Unpark leaves a permit, unless there is one already. It never waits.
func (p *Parker) Unpark() {
	if wake := p.state.Swap(permit); wake != nil && wake != permit {
		close(*wake)
	}
}
