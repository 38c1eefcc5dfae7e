package tasks

import (
	"lockstep/checker/history"
	"lockstep/hardware/workload"
)

func workloads(computations []history.Op) (all []workload.Workload) {
	for _, op := range computations {
		shape := op.Args[0]
		t := newTree(shape, op.Args[1])
		all = append(all, workload.Computation{
			Name: shapes[shape].name, Call: op, Audit: audit, Moved: func(r history.Result) int { return outcomes.Decode(r).moved },
			Tasks: len(t), Work: t.work(), Span: t[0].span(), Lopsided: shape == Fan,
		}.Workload())
	}
	return all
}

// newBaseline runs each task at once, on the caller's goroutine. So the ratio to it is a speedup.
func newBaseline(int) Pool {
	return Pool{
		Run: func(task Task) int { return task(0) },
		Fork: func(worker int, task Task) func() int {
			result := task(worker)
			return func() int { return result }
		},
	}
}
