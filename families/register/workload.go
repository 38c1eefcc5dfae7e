package register

import (
	"fmt"
	"math/rand/v2"
	"sync/atomic"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/spec"
	"lockstep/hardware/workload"
	"lockstep/internal/exercise"
)

// workloads has one thread write, and all the others read.
func workloads(bounds exercise.Bounds) []workload.Workload {
	begin := func(_ checker.Object, threads int, _ *rand.Rand) workload.Run {
		w := &counter{values: bounds.Values}
		run := workload.Run{Rounds: []workload.Round{w.round}, Audit: w.audit}
		for id := writer + 1; id < threads; id++ {
			run.Rounds = append(run.Rounds, func(core workload.Core) int {
				core.Call(gen.Call(id, spec.Read))
				return 1
			})
		}
		return run
	}
	withReader := func(threads int) int { return max(threads, 2) } // the audit needs one
	return []workload.Workload{workload.Workload{Name: "one-writer", Size: withReader, Begin: begin}.Within(bounds.Threads)}
}

// counter writes 1, 2, 3, …, and starts again at 0 if the register has only so many values.
type counter struct {
	_            [128]byte // keeps the readers off its cache line
	values, last int
}

func (c *counter) round(core workload.Core) int {
	if c.last++; c.last == c.values {
		c.last = 0
	}
	core.Call(gen.Call(writer, spec.Write, c.last))
	return 1
}

func (c *counter) audit(object checker.Object) error {
	if got := object(gen.Call(writer+1, spec.Read)).Value; got != c.last {
		return fmt.Errorf("after the last Write, of %d, had returned, Read gave %d", c.last, got)
	}
	return nil
}

// baseline is a word of the processor's.
type baseline struct{ value atomic.Int64 }

func newBaseline(int) *baseline { return new(baseline) }

func (b *baseline) Read(int) int   { return int(b.value.Load()) }
func (b *baseline) Write(_, v int) { b.value.Store(int64(v)) }
