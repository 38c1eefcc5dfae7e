package blocking

import (
	"lockstep/hardware/workload"
	"lockstep/internal/exercise"
)

func workloads(bounds exercise.Bounds) []workload.Workload {
	pairs := workload.Pairs{Name: "pairs", Put: put, Take: take, Held: 64}
	return []workload.Workload{pairs.Workload().Within(bounds.Threads)}
}

// baseline is Go's own blocking queue.
type baseline chan int

func newBaseline(capacity int) baseline { return make(baseline, capacity) }

func (b baseline) Put(item int) { b <- item }
func (b baseline) Take() int    { return <-b }
