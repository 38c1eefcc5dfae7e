package reclaim

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/search"
	"lockstep/hardware/workload"
)

// This file is for stacks and queues whose calls take the caller's id.

var plain = gen.Container{Put: Put, Take: Take}

// Scenarios are those of any container, with ids and a Close.
var Scenarios = checker.Scenarios{Generate: WithIDs(plain.Scenarios().Generate), Sequential: sequential, Valid: ClosesLast}

// Churning is [gen.Container.Churning] with ids and a Close.
var Churning = WithIDs(plain.Churning)

// WithIDs adapts a generator. The calls before the threads come from one of them, whose list of
// retired nodes is then part full.
func WithIDs(generate checker.Generator) checker.Generator {
	return func(r *rand.Rand, shape checker.Shape) checker.Scenario {
		s := generate(r, shape)
		shape.Threads = len(s.Threads)
		n, ids := shape.Callers(r, 0)
		s.Size = n
		for i, ops := range s.Threads {
			gen.By(ids[i], ops)
		}
		s.Before = append(pairs(gen.Pick(r, 0, 0, r.IntN(2*n+1)%16)), s.Before...)
		gen.By(gen.Pick(r, ids...), s.Before)
		if gen.OneIn(r, 4) { // so that Close finds items
			s.After = nil
		}
		s.After = append(gen.By(gen.Pick(r, ids...), s.After), gen.Call(0, Close))
		return s
	}
}

// pairs puts and takes so many items, which no other generator has.
func pairs(count int) []history.Op { return plain.Passes(count, &gen.Items{Count: 999}) }

// sequential closes only the longer scenarios, since the checker builds its own from the short ones.
func sequential(r *rand.Rand) []checker.Scenario {
	const short = 40
	all := plain.Scenarios().Sequential(r)
	all = append(all, gen.Alone(0, pairs(short), puts(3)))
	for i := range all {
		s := &all[i]
		s.Size = gen.Pick(r, 1, 2, 3, 8)
		for j := range s.Before {
			s.Before[j].Thread = r.IntN(s.Size)
		}
		if s.Calls() > short {
			s.Before = append(s.Before, gen.Call(0, Close))
		}
	}
	return all
}

func puts(count int) []history.Op { return plain.Puts(count, new(gen.Items)) }

// Solving is for [checker.Object.Solve]. It lets a solver that knows only Put and Take pass over a Close.
func Solving(solve func([]history.Call) ([]int, history.Verdict)) func([]history.Call) ([]int, history.Verdict) {
	return func(calls []history.Call) ([]int, history.Verdict) {
		last := len(calls) - 1
		switch other := slices.IndexFunc(calls, func(c history.Call) bool { return c.Method > Take }); {
		case other < 0:
			return solve(calls)
		case other == last && calls[last].Method == Close:
			order, verdict := solve(calls[:last])
			return append(order, last), verdict
		}
		return nil, history.Undecided
	}
}

// busy has three threads keep a container nearly empty, each with so many calls.
func busy(r *rand.Rand, shape checker.Shape) checker.Scenario {
	items := &gen.Items{Count: r.IntN(4)}
	s := checker.Scenario{Size: 3, Before: puts(items.Count), After: []history.Op{gen.Call(0, Close)}}
	for _, id := range r.Perm(s.Size) {
		// Takes win, so it is often empty.
		s.Threads = append(s.Threads, gen.Times(shape.Calls, func(int) history.Op { return plain.Call(id, r.IntN(5) < 2, items) }))
	}
	return s
}

// Outlasting is like that, but the first two threads make only two calls.
func Outlasting(r *rand.Rand, shape checker.Shape) checker.Scenario {
	s := busy(r, shape)
	s.Threads[0], s.Threads[1] = s.Threads[0][:2], s.Threads[1][:2]
	return s
}

// mostGarbage is the usual bound on the nodes that wait to be freed. The long scenarios go well past it.
const mostGarbage = 1000

// Batches gives the searches for nodes that are freed in batches, which no small scenario fills. Its
// generator is [Outlasting], or one made from that.
func Batches(outlasting checker.Generator) []checker.Search {
	with := func(share, calls, batch int, generate checker.Generator) checker.Search {
		return checker.Search{
			Name: "flush", Share: share, Runs: 4, Generate: generate, Shapes: []checker.Shape{{Threads: 3, Calls: calls}},
			Strategy: func(r *rand.Rand) search.Strategy { return &flush{rand: r, calls: batch} },
		}
	}
	return []checker.Search{
		with(5, 40, 40, outlasting), with(8, 400, 400, outlasting), with(10, 3*mostGarbage, 3*mostGarbage, outlasting),
		with(20, 100, 20, busy), with(80, 400, 70, busy), with(30, 1000, 250, busy), with(20, 3*mostGarbage, mostGarbage, busy),
	}
}

// steady has three threads put and take in turn, the last few of them for long. Scripts that repeat fold
// well, in a trace and in a token.
func steady(long int) checker.Generator {
	return func(r *rand.Rand, shape checker.Shape) checker.Scenario {
		s := checker.Scenario{Size: 3, Before: puts(1 + r.IntN(3))}
		for i, id := range r.Perm(s.Size) {
			round := gen.Shuffled(r, []history.Op{gen.Call(id, Put, 1), gen.Call(id, Take)})
			if i >= s.Size-long {
				round = gen.Repeat(shape.Calls/2, round...)
			}
			s.Threads = append(s.Threads, round)
		}
		return s
	}
}

func garbage(name, advice string, unfair ...checker.Search) checker.Promise {
	const calls = 3 * mostGarbage
	draining := func(*rand.Rand, checker.Shape) checker.Scenario {
		return gen.Alone(3, puts(calls/2), plain.Takes(calls/2))
	}
	return checker.Gauge{
		Name: name, Unit: "nodes", Bound: mostGarbage, Title: "garbage piles up", Whole: len(unfair) == 0,
		Message: "%d nodes are not yet freed, beyond two for each item. " + advice,
		Searches: slices.Concat([]checker.Search{Once(draining)}, unfair,
			[]checker.Search{{Share: 4, Runs: 1, Generate: steady(3), Shapes: []checker.Shape{{Calls: calls}}, Strategy: relay(3, calls)}}),
		Attach: func(object checker.Instance, report func(int)) checker.Instance {
			return withItems(object, func(items int) { report(sched.LiveNodes() - 2*items) })
		},
	}.Promise()
}

// withItems tells after each call how many items the container may hold.
func withItems(object checker.Instance, tell func(items int)) checker.Instance {
	items := 0
	return func(op history.Op) history.Result {
		if op.Method == Put {
			items++
		}
		result := object(op)
		if op.Method == Take && result.OK {
			items--
		}
		if op.Method != Close {
			tell(items)
		}
		return result
	}
}

// Promises are those that any such container may make.
func Promises() []checker.Promise {
	const mostInANode = 1024
	frozen := checker.Search{Share: 12, Runs: 2, Generate: steady(1), Shapes: []checker.Shape{{Calls: 3 * mostGarbage}}, Strategy: Freeze}
	filling := workload.Workload{Name: "filling", Begin: workload.Each(func(id, _ int, _ *rand.Rand) workload.Thread {
		return workload.Thread{Round: func(core workload.Core) int { core.Call(gen.Call(id, Put, 1)); return 1 }}
	})}
	inNodes := checker.Gauge{
		Bound: mostInANode, Title: "items outside the heap",
		Message:  "It holds %d items for each node from kit.Alloc. Keep the items in such nodes, not in memory that New has made.",
		Searches: []checker.Search{Once(func(*rand.Rand, checker.Shape) checker.Scenario { return gen.Alone(1, puts(2*mostInANode)) })},
		Attach: func(object checker.Instance, report func(int)) checker.Instance {
			return withItems(object, func(items int) { report(items / max(sched.LiveNodes(), 1)) })
		},
	}
	return []checker.Promise{
		garbage("keeps up", "Every thread goes on making calls, though one is always in the middle of a call. Nodes must be freed even so."),
		garbage("bounded garbage", "Nodes must be freed as the calls go on, and a thread that stands still may hold up only those that it can reach.", frozen),
		both(FromTheHeap(filling), inNodes.Promise()),
	}
}
