// Package casn is the family of arrays of words with a compare-and-swap on any number of them.
package casn

import (
	"fmt"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/families"
	"lockstep/families/multiword"
)

// Words has n words, at first 0. The indices of a CASN differ, and come in any order.
type Words interface {
	Read(i int) int
	CASN(indices, expected, updated []int) bool
}

const (
	read history.Method = iota
	casn
)

// swap is what a CASN does to one word.
type swap struct{ word, old, to int }

var object = checker.Object[Words]{Name: "array", Ops: []checker.Op[Words]{
	read: checker.Ask1("Read", Words.Read, multiword.Word).Reads(),
	casn: checker.Ask1("CASN", call, checker.List[swap](multiword.MostRows, multiword.Word, multiword.Value, multiword.Value).Shown(show).Counting("words in a call")).ReadsIfFalse(),
}}

// Bind grades the solution that newWords makes.
func Bind[W Words](newWords func(n int) W) families.Family {
	newModel := func(n int) (Words, []int) { m := &model{make([]int, n)}; return m, m.words }
	return multiword.Family(kind, object, newModel, func(n int) Words { return newWords(n) })
}

func call(w Words, swaps []swap) bool {
	indices, expected, updated := arguments(swaps)
	ok := w.CASN(sched.MadeSlice(indices, "indices"), sched.MadeSlice(expected, "expected"), sched.MadeSlice(updated, "updated"))
	// The caller reuses its slices at once, which races if a helper may still read them.
	for _, reused := range [][]int{indices, expected, updated} {
		clear(sched.Elements(reused, true))
	}
	return ok
}

func show(swaps []swap) string {
	indices, expected, updated := arguments(swaps)
	return fmt.Sprintf("%v, %v, %v", indices, expected, updated)
}

func arguments(swaps []swap) (indices, expected, updated []int) {
	n := len(swaps)
	all := make([]int, 3*n)
	for i, s := range swaps {
		all[i], all[n+i], all[2*n+i] = s.word, s.old, s.to
	}
	return all[:n:n], all[n : 2*n : 2*n], all[2*n:]
}

type model struct{ words []int }

func (m *model) Read(i int) int   { return m.words[i] }
func (m *model) Describe() string { return "held " + multiword.Show(m.words) }

func (m *model) CASN(indices, expected, updated []int) bool {
	if !slices.EqualFunc(indices, expected, func(i, want int) bool { return m.words[i] == want }) {
		return false
	}
	for at, i := range indices {
		m.words[i] = updated[at]
	}
	return true
}

var kind = multiword.Kind{
	Crowds:  []int{2, 2, 2, 3, 3, 4},
	Look:    func(d *multiword.Dealer, thread int) history.Op { return gen.Call(thread, read, d.Word()) },
	Observe: func(word int) []history.Op { return gen.Each(read, word) },
	Move: func(thread, a, b, from, to int) history.Op {
		return gen.CallWith(thread, casn, swap{a, from, to}, swap{b, from, to})
	},
	Update: func(d *multiword.Dealer, thread int) history.Op {
		var swaps []swap
		for _, word := range d.Words() {
			old := d.Found(word)
			swaps = append(swaps, swap{word, old, d.Replacement(old)})
		}
		return gen.CallWith(thread, casn, swaps...)
	},
	Words: func(op history.Op) []int {
		indices, _, _ := arguments(history.Rows[swap](op.List))
		if len(slices.Compact(slices.Sorted(slices.Values(indices)))) < len(indices) {
			return nil
		}
		return append(indices, op.Args[0])
	},
}
