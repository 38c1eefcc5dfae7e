package refcount

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

// generate hands the threads so few references that the count mostly reaches zero among them.
func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	if shape.Contended {
		return contended(r, shape)
	}
	var s checker.Scenario
	handed := 0
	for thread := range shape.Threads {
		owned := gen.Pick(r, 0, 0, 1, 1, 2)
		if handed == 0 && thread == shape.Threads-1 {
			owned = 1
		}
		handed += owned
		s.Threads = append(s.Threads, calls(r, thread, owned, shape.Length(r, thread)))
	}
	kept := r.IntN(4) / 3
	s.Before = gen.Repeat(handed+kept-1, gen.Call(0, get))
	s.After = append(gen.Repeat(kept, gen.Call(0, put)), gen.Call(0, tryGet))
	return s
}

// calls makes about count calls for a thread that owns so many references, and puts them all.
func calls(r *rand.Rand, thread, held, count int) (ops []history.Op) {
	for len(ops) < count || held > 0 {
		method := put
		if held == 0 {
			method = tryGet
		} else if len(ops)+held < count {
			method = gen.Pick(r, get, tryGet, put, put)
		}
		ops, held = append(ops, gen.Call(thread, method)), held+change(method)
	}
	return ops
}

// contended keeps the object alive while rivals move the count, so that one call can lose to them
// again and again. A count that only goes to and fro would let it win every other time.
func contended(r *rand.Rand, shape checker.Shape) checker.Scenario {
	victim := gen.Pick(r, []history.Method{tryGet, put}, []history.Method{get, put, put}, []history.Method{put})
	s := checker.Scenario{Threads: [][]history.Op{gen.Sequence(0, victim...)}, After: gen.Sequence(0, put, tryGet)}
	for thread := 1; thread < shape.Threads; thread++ {
		ups := (shape.Calls + 1) / 2
		s.Threads = append(s.Threads, slices.Concat(gen.Repeat(ups, gen.Call(thread, tryGet)), gen.Repeat(ups, gen.Call(thread, put))))
	}
	s.Before = gen.Repeat(needs(s.Threads[0]), gen.Call(0, get))
	return s
}

func sequential(r *rand.Rand) []checker.Scenario {
	var scenarios []checker.Scenario
	add := func(ops ...[]history.Op) {
		scenarios = append(scenarios, checker.Scenario{Before: slices.Concat(ops...), After: gen.Repeat(3, gen.Call(0, tryGet))})
	}
	for _, count := range []int{0, 1, 2, 3, 300, 70_000} {
		for _, up := range []history.Method{get, tryGet} {
			add(gen.Repeat(count, gen.Call(0, up)), gen.Repeat(count+1, gen.Call(0, put)))
		}
		add(calls(r, 0, 0, min(count, 1000)), calls(r, 0, 1, 1))
	}
	return scenarios
}

func change(m history.Method) int {
	if m == put {
		return -1
	}
	return 1
}

// needs counts the references that a caller must own for its script to be valid.
func needs(ops []history.Op) (owned int) {
	gained := 0
	for _, op := range ops {
		if op.Method != tryGet {
			owned = max(owned, 1-gained)
		}
		gained += change(op.Method)
	}
	return owned
}

// valid reports whether there are enough references for every caller of Get and Put to own one.
func valid(s checker.Scenario) bool {
	count := 1
	for _, op := range s.Before {
		if count == 0 && op.Method != tryGet {
			return false
		} else if count > 0 {
			count += change(op.Method)
		}
	}
	for _, ops := range s.Threads {
		count -= needs(ops)
	}
	return count >= needs(s.After)
}
