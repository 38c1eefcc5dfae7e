package cancellable

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

const background = 0

var bounded = gen.Bounded{Put: put, Take: take}.Scenarios()

// inBackground gives the calls of a blocking queue's scenario a context that never ends.
func inBackground(s checker.Scenario) checker.Scenario {
	for _, ops := range append([][]history.Op{s.Before, s.After}, s.Threads...) {
		for i, op := range ops {
			ops[i].Args = history.Args{background, op.Args[0]}
		}
	}
	return s
}

// mostWatchers limits the calls that may be cancelled, since each can leave a callback behind, and
// cancel starts them all at once.
const mostWatchers = 40

func within(ctx int, ops []history.Op) {
	for i := range ops {
		ops[i].Args[0] = ctx
	}
}

func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	if !shape.Finishing && !shape.Contended && shape.Threads > 2 && gen.OneIn(r, 2) {
		return rivalWaiters(r, shape)
	}
	s := inBackground(bounded.Generate(r, shape))
	if !gen.OneIn(r, 8) {
		interrupt(r, &s, shape.Finishing)
	}
	return s
}

// interrupt lets calls be cancelled, and has a thread of its own cancel them. A call that gives up
// may leave its partner waiting, so for a scenario to finish, all of them must be cancelled.
func interrupt(r *rand.Rand, s *checker.Scenario, all bool) {
	var cancels []history.Op
	contexts, watchers := 1+r.IntN(checker.Contexts), 0
	for _, ops := range s.Threads {
		for i := range ops {
			if all || watchers < mostWatchers && !gen.OneIn(r, 3) {
				ops[i].Args[0], watchers = 1+r.IntN(contexts), watchers+1
			}
		}
	}
	for _, ctx := range r.Perm(contexts) {
		if all || len(cancels) == 0 || !gen.OneIn(r, 3) {
			cancels = append(cancels, gen.Call(len(s.Threads), cancel, 1+ctx))
		}
	}
	s.Threads = append(s.Threads, cancels)
	if all {
		within(1, s.After)
	}
}

// rivalWaiters has several calls wait on one side, while one thread makes way for some and cancels
// some. Nothing follows that could make up for a wake-up that is lost.
func rivalWaiters(r *rand.Rand, shape checker.Shape) checker.Scenario {
	s, items := checker.Scenario{Size: gen.Pick(r, 1, 1, 2)}, 0
	call := func(thread int, method history.Method, ctx int) history.Op {
		if items++; method == take {
			return gen.Call(thread, take, ctx)
		}
		return gen.Call(thread, put, ctx, items)
	}
	waits, serves := take, put
	if gen.OneIn(r, 2) {
		waits, serves = put, take
		s.Before = gen.Times(s.Size, func(int) history.Op { return call(0, put, background) })
	}
	server := shape.Threads - 1
	moves := []history.Op{gen.Call(server, cancel, 1)}
	for thread := range server {
		ctx := 1
		if thread > 0 {
			ctx = r.IntN(1 + checker.Contexts)
		}
		s.Threads = append(s.Threads, []history.Op{call(thread, waits, ctx)})
		if ctx > 1 && gen.OneIn(r, 3) {
			moves = append(moves, gen.Call(server, cancel, ctx))
		}
	}
	for range 1 + r.IntN(server-1) {
		moves = slices.Insert(moves, r.IntN(len(moves)+1), call(server, serves, background))
	}
	if gen.OneIn(r, 2) { // the cancellation races with the service
		at := slices.IndexFunc(moves, func(op history.Op) bool { return op.Method == cancel })
		s.Threads = append(s.Threads, []history.Op{gen.Call(server+1, cancel, moves[at].Args[0])})
		moves = slices.Delete(moves, at, at+1)
	}
	s.Threads = append(s.Threads, moves)
	s.After = gen.Repeat(s.Size+1, call(0, take, background))
	return s
}

// sequential makes each of the blocking queue's scenarios as it is, and again with a context that
// is cancelled just before the call that has to wait. The queue must then go on as if that call
// had never been made.
func sequential(r *rand.Rand) []checker.Scenario {
	var scenarios []checker.Scenario
	for _, s := range bounded.Sequential(r) {
		ctx, ops := 1+r.IntN(checker.Contexts), slices.Clone(inBackground(s).Before)
		within(ctx, ops[max(len(ops)-mostWatchers, 0):])
		waiter := ops[len(ops)-1]
		cancelled := slices.Concat(ops[:len(ops)-1], []history.Op{gen.Call(0, cancel, ctx), waiter, waiter})
		if waiter.Method == put {
			cancelled = append(cancelled, gen.Repeat(s.Size, gen.Call(0, take))...)
		}
		cancelled = append(cancelled, gen.Call(0, put, background, 1), gen.Call(0, take), gen.Call(0, take))
		if gen.OneIn(r, 2) {
			s.Before = ops
		}
		scenarios = append(scenarios, s, checker.Scenario{Size: s.Size, Before: cancelled})
	}
	return scenarios
}
