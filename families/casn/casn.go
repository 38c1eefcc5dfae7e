// Package casn is the family of arrays of words with a compare-and-swap on any number of them.
package casn

import (
	"fmt"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/families/multiword"
	"lockstep/grader/harness"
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
			entries := multiword.Entries(op)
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

func arguments(entries []multiword.Entry) (indices, expected, updated []int) {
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
		read: multiword.Method("Read", history.Int, multiword.ShowWord),
		casn: multiword.Method("CASN", history.Bool, func(entries []multiword.Entry) string {
			indices, expected, updated := arguments(entries)
			return fmt.Sprintf("%v, %v, %v", indices, expected, updated)
		}),
	},
	Init: multiword.Zeros, Apply: apply, Describe: multiword.Describe,
	ReadOnly: func(_ history.Op, got history.Result) bool { return !got.OK },
}

func apply(s history.State, op history.Op) (history.State, history.Result, bool) {
	entries := multiword.Entries(op)
	if op.Method == read {
		return s, history.Result{Value: s[entries[0].Word]}, true
	}
	if slices.ContainsFunc(entries, func(e multiword.Entry) bool { return s[e.Word] != e.Old }) {
		return s, history.Result{}, true
	}
	for _, e := range entries {
		s[e.Word] = e.New
	}
	return s, history.Result{OK: true}, true
}

var kind = &multiword.Kind{
	Spec: specification, Crowds: []int{2, 2, 2, 3, 3, 4}, Update: update, Valid: valid,
	Look: func(d *multiword.Dealer, thread int) history.Op {
		return multiword.Call(thread, read, multiword.Entry{Word: d.Word()})
	},
	Observe: func(word int) []history.Op { return []history.Op{multiword.Call(0, read, multiword.Entry{Word: word})} },
	Move: func(thread, a, b, from, to int) history.Op {
		return multiword.Call(thread, casn, multiword.Entry{Word: a, Old: from, New: to}, multiword.Entry{Word: b, Old: from, New: to})
	},
}

func update(d *multiword.Dealer, thread int) history.Op {
	var entries []multiword.Entry
	for _, word := range d.Words() {
		old := d.Found(word)
		entries = append(entries, multiword.Entry{Word: word, Old: old, New: d.Replacement(old)})
	}
	return multiword.Call(thread, casn, entries...)
}

func valid(method history.Method, entries []multiword.Entry) bool {
	indices, _, _ := arguments(entries)
	slices.Sort(indices)
	return len(slices.Compact(indices)) == len(entries) && (method == casn || len(entries) == 1)
}
