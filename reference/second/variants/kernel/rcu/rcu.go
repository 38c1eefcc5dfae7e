// Package rcu has a global phase that Synchronize flips twice, as user-space RCU does.
package rcu

import (
	"sync"
	"sync/atomic"
	"time"
)

type slot struct {
	phase int32 // 0 outside a section, else 1 or 2
	_     [124]byte
}

type Domain struct {
	updaters sync.Mutex
	phase    int32
	slots    []*slot
}

func New(n int) *Domain {
	d := &Domain{phase: 1}
	for range n {
		d.slots = append(d.slots, &slot{})
	}
	return d
}

func (d *Domain) ReadLock(me int) {
	phase := atomic.LoadInt32(&d.phase)
	atomic.StoreInt32(&d.slots[me].phase, phase)
}

func (d *Domain) ReadUnlock(me int) { atomic.StoreInt32(&d.slots[me].phase, 0) }

func (d *Domain) flipAndWait() {
	old := atomic.LoadInt32(&d.phase)
	atomic.StoreInt32(&d.phase, 3-old)
	for _, s := range d.slots {
		for atomic.LoadInt32(&s.phase) == old {
			time.Sleep(10 * time.Microsecond)
		}
	}
}

func (d *Domain) Synchronize() {
	d.updaters.Lock()
	defer d.updaters.Unlock()
	d.flipAndWait()
	d.flipAndWait() // a slow reader may have announced the phase before last
}
