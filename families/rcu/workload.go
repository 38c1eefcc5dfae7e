package rcu

import (
	"math/rand/v2"
	"sync"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/hardware/workload"
)

// workloads has only readers, which is the case that RCU is for. They return nothing to audit, but
// a grace period must still end after them.
func workloads() []workload.Workload {
	begin := func(_ checker.Instance, threads int, _ *rand.Rand) workload.Run {
		run := workload.Run{Audit: func(object checker.Instance) error {
			object(gen.Call(0, synchronize))
			return nil
		}}
		for id := range threads {
			run.Rounds = append(run.Rounds, func(core workload.Core) int { return readRound(core, id) })
		}
		return run
	}
	return []workload.Workload{{Name: "readers", Begin: begin}}
}

// readRound has enough sections for a core's first misses not to matter.
func readRound(core workload.Core, id int) int {
	const count, cycles = 8, 100
	for range count {
		core.Call(gen.Call(id, readLock))
		core.Work(cycles)
		core.Call(gen.Call(id, readUnlock))
		core.Work(cycles)
	}
	return count
}

// baseline is Go's own readers-writers lock.
type baseline struct{ mu sync.RWMutex }

func (b *baseline) ReadLock(int)   { b.mu.RLock() }
func (b *baseline) ReadUnlock(int) { b.mu.RUnlock() }

func (b *baseline) Synchronize() {
	b.mu.Lock()
	defer b.mu.Unlock()
}
