package slices

import (
	"cmp"
	"iter"
	"slices"

	"lockstep/checker/sched"
	"lockstep/checker/sim"
)

func Clone[S ~[]E, E any](s S) S { return sched.MadeSlice(slices.Clone(sim.ReadAll(s)), "") }

func Concat[S ~[]E, E any](parts ...S) S {
	for _, part := range sim.ReadAll(parts) {
		sim.ReadAll(part)
	}
	return sched.MadeSlice(slices.Concat(parts...), "")
}

func Repeat[S ~[]E, E any](s S, count int) S {
	if count > 0 {
		sim.ReadAll(s)
	}
	return sched.MadeSlice(slices.Repeat(s, count), "")
}

func AppendSeq[S ~[]E, E any](s S, values iter.Seq[E]) S {
	for value := range values {
		s = sim.SliceOf(s, "").Append(value)
	}
	return s
}

func Collect[E any](values iter.Seq[E]) []E { return AppendSeq([]E(nil), values) }

// edited reports how s became result: in place, from index i on, or by a move to a new array.
func edited[S ~[]E, E any](s, result S, i int) S {
	if cap(result) > cap(s) {
		sim.ReadAll(s)
		return sched.MadeSlice(result, "")
	}
	sched.Elements(s[i:max(len(s), len(result))], true)
	return result
}

func Grow[S ~[]E, E any](s S, n int) S { return edited(s, slices.Grow(s, n), len(s)) }

func Insert[S ~[]E, E any](s S, i int, values ...E) S { return Replace(s, i, i, values...) }

func Delete[S ~[]E, E any](s S, i, j int) S {
	_ = s[i:j:len(s)]
	return Replace(s, i, j)
}

func Replace[S ~[]E, E any](s S, i, j int, values ...E) S {
	result := slices.Replace(s, i, j, sim.ReadAll(values)...)
	if len(result) == len(s) { // nothing had to move
		sched.Elements(s[i:j], true)
		return result
	}
	return edited(s, result, i)
}

// keepIf is the common part of the functions that drop elements. Those before the first that is
// dropped are only read.
func keepIf[S ~[]E, E any](s S, keep func(i int, e E) bool) S {
	kept := 0
	for i, e := range All(s) {
		if !keep(i, e) {
			continue
		}
		if kept != i {
			s[kept] = e
			sched.Write(&s[kept])
		}
		kept++
	}
	sim.Clear(s[kept:])
	return s[:kept]
}

func DeleteFunc[S ~[]E, E any](s S, unwanted func(E) bool) S {
	return keepIf(s, func(_ int, e E) bool { return !unwanted(e) })
}

func CompactFunc[S ~[]E, E any](s S, equal func(E, E) bool) S {
	var previous E
	return keepIf(s, func(i int, e E) bool {
		keep := i == 0 || !equal(e, previous)
		previous = e
		return keep
	})
}

func Compact[S ~[]E, E comparable](s S) S { return CompactFunc(s, func(a, b E) bool { return a == b }) }

func Reverse[S ~[]E, E any](s S) {
	slices.Reverse(s)
	sched.Elements(s[:len(s)/2], true)
	sched.Elements(s[len(s)-len(s)/2:], true)
}

// sorting reports a sort of s, which counts as a write of all elements unless there is only one.
func sorting[S ~[]E, E any](s S) S {
	if len(s) > 1 {
		sched.Elements(s, true)
	}
	return s
}

func Sort[S ~[]E, E cmp.Ordered](s S) { slices.Sort(sorting(s)) }

func SortFunc[S ~[]E, E any](s S, compare func(a, b E) int) { slices.SortFunc(sorting(s), compare) }

func SortStableFunc[S ~[]E, E any](s S, compare func(a, b E) int) {
	slices.SortStableFunc(sorting(s), compare)
}

func Sorted[E cmp.Ordered](values iter.Seq[E]) []E { return sched.MadeSlice(slices.Sorted(values), "") }

func SortedFunc[E any](values iter.Seq[E], compare func(E, E) int) []E {
	return sched.MadeSlice(slices.SortedFunc(values, compare), "")
}

func SortedStableFunc[E any](values iter.Seq[E], compare func(E, E) int) []E {
	return sched.MadeSlice(slices.SortedStableFunc(values, compare), "")
}
