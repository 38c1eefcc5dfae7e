package counter

import (
	"sync/atomic"

	"lockstep/checker/spec"
	"lockstep/hardware/workload"
	"lockstep/internal/exercise"
)

func workloads(bounds exercise.Bounds) []workload.Workload {
	return []workload.Workload{workload.Tickets(spec.Next).Within(bounds.Threads)}
}

// baseline is the processor's own fetch-and-add.
type baseline struct{ next atomic.Int64 }

func newBaseline(int) *baseline { return new(baseline) }

func (b *baseline) Next(int) int { return int(b.next.Add(1) - 1) }
