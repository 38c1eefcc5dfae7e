package sharedptr

import (
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/search"
	"lockstep/families/reclaim"
	"lockstep/hardware/workload"
)

func script(r *rand.Rand, thread, calls int, values *gen.Items, methods ...history.Method) []history.Op {
	ops := make([]history.Op, calls)
	for i := range ops {
		if ops[i] = gen.Call(thread, gen.Pick(r, methods...)); ops[i].Method != read {
			ops[i].Args[0] = values.Next()
		}
	}
	return ops
}

var anyCall = []history.Method{read, read, read, store, store, storeHolding}

// generate lets a crowd only read, but for a few, so that many hold one value.
func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	const fewThreads = 6
	values := &gen.Items{}
	s := checker.Scenario{Endless: shape.Endless, Before: script(r, 0, shape.Age(r), values, gen.Pick(r, read, read, store))}
	for thread := range shape.Threads {
		methods := anyCall
		if thread >= fewThreads {
			methods = []history.Method{read}
		}
		s.Threads = append(s.Threads, script(r, thread, shape.Length(r, thread), values, methods...))
	}
	s.After = append(script(r, 0, r.IntN(3), values, anyCall...), gen.Call(0, reclaim.Close))
	return s
}

// sequential closes only the longer scenarios, since the checker builds its own from the short ones.
func sequential(r *rand.Rand) (all []checker.Scenario) {
	closing := []history.Op{gen.Call(0, reclaim.Close)}
	for _, calls := range []int{1, 2, 3, 4, 6, 6, 12, 12} {
		all = append(all, gen.Alone(0, script(r, 0, calls, &gen.Items{}, anyCall...), gen.Repeat(1, gen.Call(0, read))))
	}
	for _, calls := range []int{50, 50, 2000} {
		all = append(all, gen.Alone(0, script(r, 0, calls, &gen.Items{}, anyCall...), closing))
	}
	// A count of loads that only ever grows must not wrap.
	const manyLoads = 70_000
	return append(all, gen.Alone(0, gen.Repeat(manyLoads, gen.Call(0, read)), gen.Each(storeHolding, gen.Edges...), closing))
}

// holding lets calls meet, and then two of them stand still while many values come and go.
var holding = []checker.Search{
	{
		Share: 200, Runs: 8, Shapes: []checker.Shape{{Threads: 2, Calls: 2}, {Threads: 3, Calls: 2}},
		Strategy: func(r *rand.Rand) search.Strategy { return &search.Ambush{Rand: r} },
	},
	{Share: 40, Runs: 4, Shapes: []checker.Shape{{Threads: 3, Calls: 60, Even: true}}, Strategy: reclaim.Freeze},
}

var replacing = workload.Workload{Name: "replacing", Begin: workload.Each(func(id, _ int, _ *rand.Rand) workload.Thread {
	return workload.Thread{Round: func(core workload.Core) int {
		core.Call(gen.Call(id, store, 1))
		core.Call(gen.Call(id, read))
		return 2
	}}
})}
