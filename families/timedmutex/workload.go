package timedmutex

import (
	"runtime"
	"sync"
	"time"

	"lockstep/checker/spec"
	"lockstep/hardware/workload"
	"lockstep/internal/exercise"
)

func workloads(exercise.Bounds) []workload.Workload {
	contended := workload.Sections{Name: "contended", Lock: spec.Lock, Unlock: spec.Unlock, Inside: 50, Outside: 50}
	patient := contended
	patient.Name, patient.Lock, patient.Patience = "patient", tryLock, time.Second
	return []workload.Workload{contended.Workload(), patient.Workload()}
}

// baseline is Go's own lock, which can wait with a patience only by polling.
type baseline struct{ mu sync.Mutex }

func newBaseline(int) *baseline { return new(baseline) }

func (b *baseline) Lock(int)   { b.mu.Lock() }
func (b *baseline) Unlock(int) { b.mu.Unlock() }

func (b *baseline) TryLock(_ int, patience time.Duration) bool {
	for start := time.Now(); !b.mu.TryLock(); runtime.Gosched() {
		if time.Since(start) >= patience {
			return false
		}
	}
	return true
}
