// Package record is the family of values that are several words long, and are read and written whole.
package record

import (
	"fmt"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Record holds a fixed number of words, at first zeros. The slices are that long, and stay the
// caller's. One thread writes, unless the exercise's bounds allow many.
type Record interface {
	Read(dst []int)
	Write(src []int)
}

// Main grades the solution that newRecord makes.
func Main[R Record](newRecord func(words int) R) {
	harness.Main(harness.Family{
		Subject:   func(bounds exercise.Bounds) *checker.Subject { return subject(bind(newRecord), bounds) },
		Workloads: workloads, Baseline: bind(newBaseline),
	})
}

const (
	read history.Method = iota
	write
)

// fill spells out the value that Write's argument stands for: 2 is [21 22 23 …], and 0 is zeros.
func fill(words []int, value int) []int {
	clear(words)
	for i := 0; i < len(words) && value != 0; i++ {
		words[i] = 10*value + i + 1
	}
	return words
}

var specification = &history.Spec{
	Name: "record",
	Methods: []history.Signature{
		read: {Name: "Read", Returns: history.Ints},
		write: {Name: "Write", Args: 1, ShowArgs: func(op history.Op) string {
			return fmt.Sprintf("[%d …]", fill([]int{0}, op.Args[0])[0])
		}},
	},
	Init: func(words int) history.State { return make(history.State, words) },
	Apply: func(s history.State, op history.Op) (history.State, history.Result, bool) {
		if op.Method == read {
			return s, history.Result{Values: history.ListOf(slices.Clone(s))}, true
		}
		return fill(s, op.Args[0]), history.Result{}, true
	},
	ReadOnly: func(op history.Op, _ history.Result) bool { return op.Method == read },
	Describe: func(s history.State) string { return fmt.Sprint("held ", s) },
}

// junk is in the caller's slice before a Read and after a Write, to show a word that is not
// filled in, and a slice that is kept.
const junk = -1

func spoil(words []int) []int {
	for i := range sched.Elements(words, true) {
		words[i] = junk
	}
	return words
}

func bind[R Record](newRecord func(words int) R) func(int) checker.Object {
	return func(words int) checker.Object {
		record := checker.Built(newRecord(words))
		return func(op history.Op) history.Result {
			if op.Method == read {
				dst := spoil(sched.MadeSlice(make([]int, words), "dst"))
				record.Read(dst)
				return history.Result{Values: history.ListOf(dst)}
			}
			src := fill(sched.MadeSlice(make([]int, words), "src"), op.Args[0])
			record.Write(src)
			spoil(src)
			return history.Result{}
		}
	}
}

func subject(newObject func(int) checker.Object, bounds exercise.Bounds) *checker.Subject {
	g := scenarios{manyWriters: bounds.ManyWriters}
	return &checker.Subject{
		Spec: specification, New: newObject, Sized: true,
		Condition: history.Linearizable(specification), Breach: report.KindConsistency,
		Sequential: sequential, Generate: g.generate, Valid: g.valid, Laps: true,
	}
}
