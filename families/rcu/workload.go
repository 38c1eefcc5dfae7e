package rcu

import (
	"math/rand/v2"
	"sync"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/hardware/workload"
)

// reader is every thread's part, since that is the case that RCU is for. It returns nothing to audit,
// but a grace period must still end after it.
func reader(id, _ int, _ *rand.Rand) workload.Thread {
	const sections, cycles = 8, 100 // enough for a core's first misses not to matter
	round := func(core workload.Core) int {
		for range sections {
			core.Call(gen.Call(id, readLock))
			core.Work(cycles)
			core.Call(gen.Call(id, readUnlock))
			core.Work(cycles)
		}
		return sections
	}
	return workload.Thread{Round: round, Audit: func(object checker.Instance) error {
		object(gen.Call(0, synchronize))
		return nil
	}}
}

// baseline is Go's own readers-writers lock.
type baseline struct{ mu sync.RWMutex }

func (b *baseline) ReadLock(int)   { b.mu.RLock() }
func (b *baseline) ReadUnlock(int) { b.mu.RUnlock() }

func (b *baseline) Synchronize() {
	b.mu.Lock()
	defer b.mu.Unlock()
}
