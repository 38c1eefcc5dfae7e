// Package gen holds the scenario generators that families share. Each aims at the places
// where its kind of object goes wrong: repeated values, neighbouring keys, reuse and wrap-around.
package gen

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
)

// Call makes an invocation.
func Call(thread int, method history.Method, args ...int) history.Op {
	op := history.Op{Thread: thread, Method: method}
	copy(op.Args[:], args)
	return op
}

// OneIn is true once in n times.
func OneIn(r *rand.Rand, n int) bool { return r.IntN(n) == 0 }

// Pick draws one of some values.
func Pick[T any](r *rand.Rand, values ...T) T { return values[r.IntN(len(values))] }

// Length is how many calls thread i of a shape makes. Threads often differ, since many bugs need
// one slow call beside several quick ones.
func Length(r *rand.Rand, shape checker.Shape, i int) int {
	switch {
	case shape.Contended && i == 0:
		return 1
	case shape.Contended || shape.Even || shape.Calls == 1 || !OneIn(r, 3):
		return shape.Calls
	default:
		return 1 + r.IntN(shape.Calls+1)
	}
}

// Age is how many rounds of use an object gets before the threads start. It is mostly tiny. Now
// and then it stops just short of a power of two, so that the threads meet at a wrap-around.
func Age(r *rand.Rand, shape checker.Shape) int {
	switch calls := shape.Threads * shape.Calls; {
	case calls > 4 && OneIn(r, 24):
		return 1<<(2+r.IntN(3+r.IntN(5))) - r.IntN(4)
	case OneIn(r, 3):
		return 1 + r.IntN(2)
	default:
		return 0
	}
}

// Callers draws the ids of a shape's threads, for an object made for n threads. The exercise may
// fix n; otherwise n is sometimes larger than the number of threads that turn up.
func Callers(r *rand.Rand, shape checker.Shape, fixed int) (n int, ids []int) {
	switch {
	case fixed > 0:
		n = fixed
	case OneIn(r, 4):
		n = shape.Threads + 1 + r.IntN(3)
	default:
		n = shape.Threads
	}
	return n, r.Perm(n)[:min(shape.Threads, n)]
}

// Sizes lists the numbers of threads for sequential scenarios, unless the exercise fixes one.
func Sizes(fixed int) []int {
	if fixed > 0 {
		return []int{fixed}
	}
	return []int{2, 1, 3, 4, 5, 8, 13, 64}
}

// All lists every call of a scenario.
func All(s checker.Scenario) []history.Op {
	return slices.Concat(s.Before, slices.Concat(s.Threads...), s.After)
}

// HasValidIDs reports whether all ids lie below the size, and no two threads share one.
func HasValidIDs(s checker.Scenario, fixed int) bool {
	taken := map[int]bool{}
	for _, ops := range s.Threads {
		id := ops[0].Thread
		if taken[id] || slices.ContainsFunc(ops, func(op history.Op) bool { return op.Thread != id }) {
			return false
		}
		taken[id] = true
	}
	outside := func(op history.Op) bool { return op.Thread >= s.Size }
	return (fixed == 0 || s.Size == fixed) && s.Size > 0 && !slices.ContainsFunc(All(s), outside)
}

// Maybe makes the result of a call that returns (value, ok). The value beside a false means nothing.
func Maybe(value int, ok bool) history.Result {
	if !ok {
		return history.Result{}
	}
	return history.Result{Value: value, OK: true}
}
