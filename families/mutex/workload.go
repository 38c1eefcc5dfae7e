package mutex

import (
	"sync"

	"lockstep/checker/spec"
	"lockstep/hardware/workload"
	"lockstep/internal/exercise"
)

func workloads(bounds exercise.Bounds) []workload.Workload {
	contended := workload.Sections{Name: "contended", Lock: spec.Lock, Unlock: spec.Unlock, Inside: 50, Outside: 50}
	return []workload.Workload{contended.Workload().Within(bounds.Threads)}
}

// baseline is Go's own lock.
type baseline struct{ mu sync.Mutex }

func newBaseline(int) *baseline { return new(baseline) }

func (b *baseline) Lock(int)   { b.mu.Lock() }
func (b *baseline) Unlock(int) { b.mu.Unlock() }
