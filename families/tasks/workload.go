package tasks

import (
	"lockstep/checker/history"
	"lockstep/hardware/workload"
)

func workloads(computations []history.Op) (all []workload.Workload) {
	for _, op := range computations {
		t := newTree(op)
		all = append(all, workload.Computation{
			Name: shapes[op.Method].name, Call: op, Audit: audit,
			Tasks: len(t), Work: t.work(), Span: t[0].span(), Lopsided: op.Method == Fan,
		}.Workload())
	}
	return all
}

func audit(r history.Result) error {
	if m, found := mistakeIn(r); found {
		return m
	}
	return nil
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
