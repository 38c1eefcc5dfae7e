package multiword

import (
	"iter"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

// simpler yields the scenario with an entry fewer in one call, and then with lower words and values.
func simpler(s checker.Scenario) iter.Seq[checker.Scenario] {
	return func(yield func(checker.Scenario) bool) {
		for at, op := range gen.All(s) {
			for i := range Entries(op) {
				if !yield(withoutEntry(s, at, i)) {
					return
				}
			}
		}
		for _, fields := range []func(*Entry) []*int{
			func(e *Entry) []*int { return []*int{&e.Word} },
			func(e *Entry) []*int { return []*int{&e.Old, &e.New} },
		} {
			if lower := renumbered(s, fields); !slices.Equal(gen.All(lower), gen.All(s)) && !yield(lower) {
				return
			}
		}
	}
}

// edited applies edit to the entries of each call, which it numbers as [gen.All] does.
func edited(s checker.Scenario, edit func(at int, entries []Entry) []Entry) checker.Scenario {
	s, at := s.Clone(), 0
	for _, ops := range slices.Concat([][]history.Op{s.Before}, s.Threads, [][]history.Op{s.After}) {
		for i, op := range ops {
			ops[i] = Call(op.Thread, op.Method, edit(at, Entries(op))...)
			at++
		}
	}
	return s
}

func withoutEntry(s checker.Scenario, call, entry int) checker.Scenario {
	return edited(s, func(at int, entries []Entry) []Entry {
		if at == call {
			return slices.Delete(entries, entry, entry+1)
		}
		return entries
	})
}

// renumbered replaces the numbers in some fields by 0, 1, 2, …, in the order of their codes.
func renumbered(s checker.Scenario, fields func(*Entry) []*int) checker.Scenario {
	var used []int
	for _, op := range gen.All(s) {
		for _, e := range Entries(op) {
			for _, number := range fields(&e) {
				used = append(used, encode(*number))
			}
		}
	}
	used = slices.Compact(slices.Sorted(slices.Values(used)))
	return edited(s, func(_ int, entries []Entry) []Entry {
		for i := range entries {
			for _, number := range fields(&entries[i]) {
				*number = slices.Index(used, encode(*number))
			}
		}
		return entries
	})
}
