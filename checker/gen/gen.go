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
	return Times(len(args), func(i int) history.Op { return Call(0, method, args[i]) })
}

// Times lists what next gives for 0, 1, 2, …, so many in all.
func Times[T any](count int, next func(i int) T) []T {
	values := slices.Grow([]T(nil), max(count, 0))
	for i := range count {
		values = append(values, next(i))
	}
	return values
}

// Scripts draws the length of each thread's script, and then its calls.
func Scripts(r *rand.Rand, shape checker.Shape, call func(thread, i int) history.Op) [][]history.Op {
	return Times(shape.Threads, func(thread int) []history.Op {
		return Times(shape.Length(r, thread), func(i int) history.Op { return call(thread, i) })
	})
}

// Sequence makes the calls of some methods without arguments, one after another.
func Sequence(thread int, methods ...history.Method) []history.Op {
	return Times(len(methods), func(i int) history.Op { return Call(thread, methods[i]) })
}

// By hands some calls to another thread, and returns them.
func By(thread int, ops []history.Op) []history.Op {
	for i := range ops {
		ops[i].Thread = thread
	}
	return ops
}

// Count is how often some scripts call a method.
func Count(method history.Method, scripts ...[]history.Op) (calls int) {
	for _, ops := range scripts {
		for i := range ops {
			if ops[i].Method == method {
				calls++
			}
		}
	}
	return calls
}

// Repeat makes the same calls so many times.
func Repeat(times int, ops ...history.Op) []history.Op { return slices.Repeat(ops, max(times, 0)) }

// Alone makes a scenario without threads.
func Alone(size int, ops ...[]history.Op) checker.Scenario {
	return checker.Scenario{Size: size, Before: slices.Concat(ops...)}
}

// OneIn is true once in n times.
func OneIn(r *rand.Rand, n int) bool { return r.IntN(n) == 0 }

// Percent is true so many times in a hundred.
func Percent(r *rand.Rand, times int) bool { return r.IntN(100) < times }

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
	Rand     *rand.Rand // needed only if Repeated, without a Cycle
	Repeated bool
	Cycle    []int // if set, repeated values follow this, and not chance
	Count    int   // handed out so far
}

// ItemsFor lets items repeat now and then, but only in a scenario that is short enough to judge with them.
func ItemsFor(r *rand.Rand, shape checker.Shape) *Items {
	return &Items{Rand: r, Repeated: shape.Threads*shape.Calls <= 10 && OneIn(r, 8)}
}

// Next gives 1, 2, 3, …, or if they are to repeat, 0 and 1 at random.
func (it *Items) Next() int {
	switch it.Count++; {
	case !it.Repeated:
		return it.Count
	case it.Cycle != nil:
		return it.Cycle[it.Count%len(it.Cycle)]
	default:
		return it.Rand.IntN(2)
	}
}

// Calls has a thread call a method so many times, each with the next item.
func (it *Items) Calls(count, thread int, method history.Method) []history.Op {
	return Times(count, func(int) history.Op { return Call(thread, method, it.Next()) })
}
