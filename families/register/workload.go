package register

import (
	"fmt"
	"math/rand/v2"
	"sync/atomic"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/hardware/workload"
)

// workloads has one thread write, and all the others read.
func workloads(o options) []workload.Workload {
	begin := workload.Each(func(id, _ int, _ *rand.Rand) workload.Thread {
		if id == writer {
			return countUp(o.Values)
		}
		return workload.Thread{Round: func(core workload.Core) int { core.Call(gen.Call(id, read)); return 1 }}
	})
	withReader := func(threads int) int { return max(threads, 2) } // the audit needs one
	return []workload.Workload{workload.Workload{Name: "one-writer", Size: withReader, Begin: begin}.Within(o.Threads)}
}

// countUp writes 1, 2, 3, …, and starts again at 0 if the register has only so many values.
func countUp(values int) workload.Thread {
	last := workload.Private[int]()
	round := func(core workload.Core) int {
		if *last++; *last == values {
			*last = 0
		}
		core.Call(gen.Call(writer, write, *last))
		return 1
	}
	return workload.Thread{Round: round, Audit: func(object checker.Instance) error {
		if got := object(gen.Call(writer+1, read)).Value; got != *last {
			return fmt.Errorf("after the last Write, of %d, had returned, Read gave %d", *last, got)
		}
		return nil
	}}
}

// baseline is a word of the processor's.
type baseline struct{ value atomic.Int64 }

func (b *baseline) Read(int) int   { return int(b.value.Load()) }
func (b *baseline) Write(_, v int) { b.value.Store(int64(v)) }
