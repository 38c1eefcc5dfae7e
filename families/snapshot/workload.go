package snapshot

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/hardware/workload"
	"lockstep/internal/exercise"
)

// workloads has every thread count up in its slot, and scan after each update.
func workloads(exercise.Bounds) []workload.Workload {
	begin := func(_ checker.Object, threads int, _ *rand.Rand) workload.Run {
		counters := make([]counter, threads)
		run := workload.Run{Audit: func(object checker.Object) error { return audit(object, counters) }}
		for id := range counters {
			counters[id].id = id
			run.Rounds = append(run.Rounds, counters[id].round)
		}
		return run
	}
	return []workload.Workload{{Name: "update-scan", Begin: begin}}
}

type counter struct {
	_         [128]byte // keeps the threads off each other's cache lines
	id, count int
}

func (c *counter) round(core workload.Core) int {
	c.count++
	core.Call(gen.Call(c.id, update, c.count))
	core.Call(gen.Call(c.id, scan))
	return 2
}

func audit(object checker.Object, counters []counter) error {
	written := make([]int, len(counters))
	for id := range counters {
		written[id] = counters[id].count
	}
	if view := object(gen.Call(0, scan)).Values.Ints(); !slices.Equal(view, written) {
		return fmt.Errorf("after all updates had returned, Scan gave %v in place of %v", view, written)
	}
	return nil
}

// baseline is a slice behind Go's own lock.
type baseline struct {
	mu    sync.Mutex
	slots []int
}

func newBaseline(n int) *baseline { return &baseline{slots: make([]int, n)} }

func (b *baseline) Update(id, v int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.slots[id] = v
}

func (b *baseline) Scan(int) []int {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.Clone(b.slots)
}
