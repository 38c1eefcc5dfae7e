// Package casn is the family of arrays of words with a compare-and-swap on any number of them.
package casn

import (
	"fmt"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/internal/family/words"
	"lockstep/internal/harness"
)

// Words has n words, at first 0. The indices of a CASN differ, and come in any order.
type Words interface {
	Read(i int) int
	CASN(indices, expected, updated []int) bool
}

// Main grades the solution that newWords makes.
func Main[W Words](newWords func(n int) W) {
	harness.Main(kind.Family(bind(newWords), history.Linearizable(specification)))
}

func bind[W Words](newWords func(n int) W) func(int) checker.Object {
	return func(n int) checker.Object {
		w := checker.Built(newWords(n))
		return func(op history.Op) history.Result {
			entries := words.Entries(op)
			if op.Method == read {
				return history.Result{Value: w.Read(entries[0].Word)}
			}
			indices, expected, updated := arguments(entries)
			ok := w.CASN(sched.MadeSlice(indices, "indices"), sched.MadeSlice(expected, "expected"), sched.MadeSlice(updated, "updated"))
			// The caller reuses its slices at once, which races if a helper may still read them.
			for _, reused := range [][]int{indices, expected, updated} {
				clear(sched.Elements(reused, true))
			}
			return history.Result{OK: ok}
		}
	}
}

func arguments(entries []words.Entry) (indices, expected, updated []int) {
	n := len(entries)
	all := make([]int, 3*n)
	for i, e := range entries {
		all[i], all[n+i], all[2*n+i] = e.Word, e.Old, e.New
	}
	return all[:n:n], all[n : 2*n : 2*n], all[2*n:]
}

const (
	read history.Method = iota
	casn
)

var specification = &history.Spec{
	Name: "array",
	Methods: []history.Signature{
		read: words.Method("Read", history.Int, words.ShowWord),
		casn: words.Method("CASN", history.Bool, func(entries []words.Entry) string {
			indices, expected, updated := arguments(entries)
			return fmt.Sprintf("%v, %v, %v", indices, expected, updated)
		}),
	},
	Init: words.Zeros, Apply: apply, Describe: words.Describe,
	ReadOnly: func(_ history.Op, got history.Result) bool { return !got.OK },
}

func apply(s history.State, op history.Op) (history.State, history.Result, bool) {
	entries := words.Entries(op)
	if op.Method == read {
		return s, history.Result{Value: s[entries[0].Word]}, true
	}
	if slices.ContainsFunc(entries, func(e words.Entry) bool { return s[e.Word] != e.Old }) {
		return s, history.Result{}, true
	}
	for _, e := range entries {
		s[e.Word] = e.New
	}
	return s, history.Result{OK: true}, true
}

var kind = &words.Kind{
	Spec: specification, Crowds: []int{2, 2, 2, 3, 3, 4}, Update: update, Valid: valid,
	Look: func(d *words.Dealer, thread int) history.Op {
		return words.Call(thread, read, words.Entry{Word: d.Word()})
	},
	Observe: func(word int) []history.Op { return []history.Op{words.Call(0, read, words.Entry{Word: word})} },
	Move: func(thread, a, b, from, to int) history.Op {
		return words.Call(thread, casn, words.Entry{Word: a, Old: from, New: to}, words.Entry{Word: b, Old: from, New: to})
	},
}

func update(d *words.Dealer, thread int) history.Op {
	var entries []words.Entry
	for _, word := range d.Words() {
		old := d.Found(word)
		entries = append(entries, words.Entry{Word: word, Old: old, New: d.Replacement(old)})
	}
	return words.Call(thread, casn, entries...)
}

func valid(method history.Method, entries []words.Entry) bool {
	indices, _, _ := arguments(entries)
	slices.Sort(indices)
	return len(slices.Compact(indices)) == len(entries) && (method == casn || len(entries) == 1)
}
