// Package gen holds scenarios and searches for common kinds of object. Each aims at the places where
// its kind goes wrong: repeated values, neighbouring keys, reuse and wrap-around.
package gen

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
)

// Call makes an invocation, from the numbers of its arguments.
func Call(thread int, method history.Method, args ...int) history.Op {
	op := history.Op{Thread: thread, Method: method}
	copy(op.Args[:], args)
	return op
}

// CallWith makes an invocation of a method that takes a [checker.List] or [checker.Fields].
func CallWith[Row any](thread int, method history.Method, rows ...Row) history.Op {
	return history.Op{Thread: thread, Method: method, List: history.ListOf(rows)}
}

// Each has thread 0 call a method with each of some arguments.
func Each(method history.Method, args ...int) []history.Op {
	ops := make([]history.Op, len(args))
	for i, arg := range args {
		ops[i] = Call(0, method, arg)
	}
	return ops
}

// Repeat makes the same calls so many times.
func Repeat(times int, ops ...history.Op) []history.Op { return slices.Repeat(ops, times) }

// Alone makes a scenario without threads.
func Alone(size int, ops ...[]history.Op) checker.Scenario {
	return checker.Scenario{Size: size, Before: slices.Concat(ops...)}
}

// OneIn is true once in n times.
func OneIn(r *rand.Rand, n int) bool { return r.IntN(n) == 0 }

// Pick draws one of some values.
func Pick[T any](r *rand.Rand, values ...T) T { return values[r.IntN(len(values))] }

// Shuffled puts values into a random order, and returns them.
func Shuffled[T any](r *rand.Rand, values []T) []T {
	r.Shuffle(len(values), func(i, j int) { values[i], values[j] = values[j], values[i] })
	return values
}

// Threads is the size of an object for so many threads, or for any number if that is 0.
func Threads(fixed int) checker.Arg[int] {
	return checker.Between(max(fixed, 1), cmp.Or(fixed, math.MaxInt))
}

// Sizes lists the numbers of threads for sequential scenarios, unless there is a fixed one.
func Sizes(fixed int) []int {
	if fixed > 0 {
		return []int{fixed}
	}
	return []int{2, 1, 3, 4, 5, 8, 13, 64}
}

// Edges are the items that are most easily mishandled.
var Edges = []int{0, -1, math.MinInt, math.MaxInt}

// Items hands out the values of one scenario. Distinct ones show every reordering; repeated ones
// show code that compares values, or takes 0 for "no item".
type Items struct {
	Rand     *rand.Rand // needed only if Repeated
	Repeated bool
	Count    int // handed out so far
}

// Next gives 1, 2, 3, …, or else 0 and 1 at random.
func (it *Items) Next() int {
	if it.Count++; it.Repeated {
		return it.Rand.IntN(2)
	}
	return it.Count
}
