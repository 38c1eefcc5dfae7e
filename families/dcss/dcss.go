// Package dcss is the family of words with a restricted double-compare single-swap.
package dcss

import (
	"fmt"
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/families/multiword"
	"lockstep/grader/harness"
)

// Words has n control words and n data words, at first 0. Only DCSS changes a data word.
type Words interface {
	ReadControl(c int) int
	WriteControl(c, v int)
	Read(i int) int
	DCSS(c, control, i, expected, updated int) bool
}

// Main grades the solution that newWords makes.
func Main[W Words](newWords func(n int) W) {
	harness.Main(kind.Family(bind(newWords), history.Linearizable(specification)))
}

func bind[W Words](newWords func(n int) W) func(int) checker.Object {
	return func(n int) checker.Object {
		w := checker.Built(newWords(n))
		return func(op history.Op) (result history.Result) {
			switch e := multiword.Entries(op); op.Method {
			case readControl:
				result.Value = w.ReadControl(e[0].Word)
			case writeControl:
				w.WriteControl(e[0].Word, e[0].New)
			case read:
				result.Value = w.Read(e[0].Word)
			default:
				result.OK = w.DCSS(e[0].Word, e[0].Old, e[1].Word, e[1].Old, e[1].New)
			}
			return result
		}
	}
}

// A DCSS has two entries, for the control word and the data word. The other calls have one.
const (
	readControl history.Method = iota
	writeControl
	read
	dcss
)

// The state holds each control word, and then the data word with the same index.
func control(c int) int { return 2 * c }
func data(i int) int    { return 2*i + 1 }

var specification = &history.Spec{
	Name: "memory",
	Methods: []history.Signature{
		readControl: multiword.Method("ReadControl", history.Int, multiword.ShowWord),
		writeControl: multiword.Method("WriteControl", history.Nothing, func(e []multiword.Entry) string {
			return fmt.Sprintf("%d, %d", e[0].Word, e[0].New)
		}),
		read: multiword.Method("Read", history.Int, multiword.ShowWord),
		dcss: multiword.Method("DCSS", history.Bool, func(e []multiword.Entry) string {
			return fmt.Sprintf("%d, %d, %d, %d, %d", e[0].Word, e[0].Old, e[1].Word, e[1].Old, e[1].New)
		}),
	},
	Init: func(n int) history.State { return multiword.Zeros(2 * n) }, Apply: apply, Describe: describe,
	ReadOnly: func(op history.Op, got history.Result) bool { return op.Method != writeControl && !got.OK },
}

func apply(s history.State, op history.Op) (_ history.State, result history.Result, ready bool) {
	switch e := multiword.Entries(op); {
	case op.Method == readControl:
		result.Value = s[control(e[0].Word)]
	case op.Method == writeControl:
		s[control(e[0].Word)] = e[0].New
	case op.Method == read:
		result.Value = s[data(e[0].Word)]
	case s[control(e[0].Word)] == e[0].Old && s[data(e[1].Word)] == e[1].Old:
		s[data(e[1].Word)], result.OK = e[1].New, true
	}
	return s, result, true
}

func describe(s history.State) string {
	var controls, values []int
	for i := range len(s) / 2 {
		controls, values = append(controls, s[control(i)]), append(values, s[data(i)])
	}
	return "held control " + multiword.Show(controls) + " with data " + multiword.Show(values)
}

var kind = &multiword.Kind{
	Spec: specification, Crowds: []int{1, 1, 1, 2}, Update: update, NearMiss: nearMiss,
	Look: func(d *multiword.Dealer, thread int) history.Op {
		return multiword.Call(thread, gen.Pick(d.Rand, read, read, read, readControl), multiword.Entry{Word: d.Word()})
	},
	Observe: func(word int) []history.Op {
		return []history.Op{multiword.Call(0, read, multiword.Entry{Word: word}), multiword.Call(0, readControl, multiword.Entry{Word: word})}
	},
	Move: func(thread, a, b, from, to int) history.Op {
		return multiword.Call(thread, dcss, multiword.Entry{Word: b}, multiword.Entry{Word: a, Old: from, New: to})
	},
	Valid: func(method history.Method, entries []multiword.Entry) bool {
		return method == dcss && len(entries) == 2 || method != dcss && len(entries) == 1
	},
}

// nearMiss has one rival toggle the control word and another the data word, so that a call that
// expects 0 and 1 can see each, though they never held together. Half the time the call would
// change nothing, which tempts a solution to make do with reads.
func nearMiss(r *rand.Rand, calls int) checker.Scenario {
	swap := func(thread, guard, from, to int) history.Op {
		return multiword.Call(thread, dcss, multiword.Entry{Old: guard}, multiword.Entry{Old: from, New: to})
	}
	write := func(v int) history.Op { return multiword.Call(1, writeControl, multiword.Entry{New: v}) }
	start := r.IntN(2)
	s := checker.Scenario{
		Size: 1, Before: []history.Op{swap(0, 0, 0, start), write(start)},
		Threads: [][]history.Op{{swap(0, 0, 1, gen.Pick(r, 1, 2))}, nil, nil},
		After:   []history.Op{multiword.Call(0, read, multiword.Entry{})},
	}
	for call := range calls {
		from := (start + call) % 2
		s.Threads[1], s.Threads[2] = append(s.Threads[1], write(1-from)), append(s.Threads[2], swap(2, 1, from, 1-from))
	}
	return s
}

func update(d *multiword.Dealer, thread int) history.Op {
	c, i := d.Word(), d.Word()
	guard := d.Found(control(c))
	if gen.OneIn(d.Rand, 3) {
		return multiword.Call(thread, writeControl, multiword.Entry{Word: c, New: d.Replacement(guard)})
	}
	old := d.Found(data(i))
	return multiword.Call(thread, dcss, multiword.Entry{Word: c, Old: guard}, multiword.Entry{Word: i, Old: old, New: d.Replacement(old)})
}
