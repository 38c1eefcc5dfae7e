package rwmutex

import (
	"sync"

	"lockstep/checker/spec"
	"lockstep/hardware/workload"
	"lockstep/internal/exercise"
)

func workloads(exercise.Bounds) []workload.Workload {
	readMostly := workload.Sections{
		Name: "read-mostly", Lock: spec.Lock, Unlock: spec.Unlock, RLock: rLock, RUnlock: rUnlock,
		ReadPercent: 90, Inside: 500, Outside: 50,
	}
	return []workload.Workload{readMostly.Workload()}
}

// baseline is Go's own readers-writers lock.
type baseline struct{ mu sync.RWMutex }

func newBaseline(int) *baseline { return new(baseline) }

func (b *baseline) Lock(int)    { b.mu.Lock() }
func (b *baseline) Unlock(int)  { b.mu.Unlock() }
func (b *baseline) RLock(int)   { b.mu.RLock() }
func (b *baseline) RUnlock(int) { b.mu.RUnlock() }
