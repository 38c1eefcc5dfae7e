// Package slices stands in for the standard slices. It reports the elements that each function
// touches, and no others: a search that stops early has not read the rest.
package slices

import (
	"cmp"
	"iter"
	"slices"
	"sort"

	"lockstep/checker/sched"
	"lockstep/checker/sim"
)

func at[E any](s []E, i int) E { return *sched.Read(&s[i]) }

func All[S ~[]E, E any](s S) iter.Seq2[int, E] {
	return func(yield func(int, E) bool) {
		for i := range s {
			if !yield(i, at(s, i)) {
				return
			}
		}
	}
}

func Backward[S ~[]E, E any](s S) iter.Seq2[int, E] {
	return func(yield func(int, E) bool) {
		for i := len(s) - 1; i >= 0; i-- {
			if !yield(i, at(s, i)) {
				return
			}
		}
	}
}

func Values[S ~[]E, E any](s S) iter.Seq[E] {
	return func(yield func(E) bool) { All(s)(func(_ int, e E) bool { return yield(e) }) }
}

func IndexFunc[S ~[]E, E any](s S, match func(E) bool) int {
	for i := range s {
		if match(at(s, i)) {
			return i
		}
	}
	return -1
}

func Index[S ~[]E, E comparable](s S, v E) int { return IndexFunc(s, func(e E) bool { return e == v }) }

func Contains[S ~[]E, E comparable](s S, v E) bool { return Index(s, v) >= 0 }

func ContainsFunc[S ~[]E, E any](s S, match func(E) bool) bool { return IndexFunc(s, match) >= 0 }

func CompareFunc[S1 ~[]E1, S2 ~[]E2, E1, E2 any](a S1, b S2, compare func(E1, E2) int) int {
	for i := range min(len(a), len(b)) {
		if order := compare(at(a, i), at(b, i)); order != 0 {
			return order
		}
	}
	return cmp.Compare(len(a), len(b))
}

func Compare[S ~[]E, E cmp.Ordered](a, b S) int { return CompareFunc(a, b, cmp.Compare[E]) }

func EqualFunc[S1 ~[]E1, S2 ~[]E2, E1, E2 any](a S1, b S2, equal func(E1, E2) bool) bool {
	if len(a) != len(b) {
		return false
	}
	for i := range a {
		if !equal(at(a, i), at(b, i)) {
			return false
		}
	}
	return true
}

func Equal[S ~[]E, E comparable](a, b S) bool {
	return EqualFunc(a, b, func(x, y E) bool { return x == y })
}

func BinarySearchFunc[S ~[]E, E, T any](s S, target T, compare func(E, T) int) (int, bool) {
	i := sort.Search(len(s), func(i int) bool { return compare(at(s, i), target) >= 0 })
	return i, i < len(s) && compare(at(s, i), target) == 0
}

func BinarySearch[S ~[]E, E cmp.Ordered](s S, target E) (int, bool) {
	return BinarySearchFunc(s, target, cmp.Compare[E])
}

func IsSortedFunc[S ~[]E, E any](s S, compare func(a, b E) int) bool {
	for i := len(s) - 1; i > 0; i-- {
		if compare(at(s, i), at(s, i-1)) < 0 {
			return false
		}
	}
	return true
}

func IsSorted[S ~[]E, E cmp.Ordered](s S) bool { return IsSortedFunc(s, cmp.Compare[E]) }

func Max[S ~[]E, E cmp.Ordered](s S) E { return slices.Max(sim.ReadAll(s)) }
func Min[S ~[]E, E cmp.Ordered](s S) E { return slices.Min(sim.ReadAll(s)) }

func MaxFunc[S ~[]E, E any](s S, compare func(a, b E) int) E {
	return slices.MaxFunc(sim.ReadAll(s), compare)
}

func MinFunc[S ~[]E, E any](s S, compare func(a, b E) int) E {
	return slices.MinFunc(sim.ReadAll(s), compare)
}
