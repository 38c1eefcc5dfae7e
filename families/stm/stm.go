// Package stm is the family of transactional memories. One call of a history is a whole
// transaction, which is begun again until it gets through. So a memory that only aborts makes no
// progress, just like one that waits.
package stm

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/families"
	"lockstep/families/multiword"
)

// Memory has n words, at first 0.
type Memory[T Tx] interface {
	Begin() T
}

// Tx is a transaction. It is over once Commit or Abort is called, or any method reports false.
type Tx interface {
	Read(i int) (v int, ok bool)
	Write(i, v int) (ok bool)
	Commit() (ok bool)
	Abort()
}

// access is one step of a transaction. An abort can only be the last; without one, it commits.
type access struct{ verb, word, value int }

const (
	read = iota
	write
	abort
)

// outcome is all that the attempts at one transaction have seen.
type outcome struct {
	refused bool    // it was aborted with no other thread about, and not tried again
	doomed  [][]int // the reads of the attempts that the memory aborted
	reads   []int   // of the one that got through
}

func (o outcome) String() string {
	switch {
	case o.refused:
		return "aborted"
	case len(o.reads) == 0:
		return ""
	default:
		return fmt.Sprint(o.reads)
	}
}

// user runs whole transactions.
type user interface{ run([]access) outcome }

var (
	verb         = checker.Amount(read, abort)
	transactions = checker.List[access](multiword.MostRows, verb, multiword.Word, multiword.Value).Shown(show).Counting("reads and writes in a transaction")
	object       = checker.Object[user]{Name: "memory", Condition: newOpacity, Ops: []checker.Op[user]{
		checker.Ask1("Tx", user.run, transactions).ReadsIf(func(op history.Op, _ history.Result) bool {
			return aborts(op) || !slices.ContainsFunc(accesses(op), func(a access) bool { return a.verb == write })
		}),
	}}
)

// Bind grades the solution that newMemory makes.
func Bind[M Memory[T], T Tx](newMemory func(n int) M) families.Family {
	newModel := func(n int) (user, []int) { m := &model{make([]int, n)}; return m, m.words }
	return multiword.Family(kind, object, newModel, func(n int) user { return retrier[T]{sched.Built(newMemory(n))} })
}

func transaction(thread int, steps ...access) history.Op { return gen.CallWith(thread, 0, steps...) }
func accesses(op history.Op) []access                    { return history.Rows[access](op.List) }
func aborts(op history.Op) bool                          { return accesses(op)[len(accesses(op))-1].verb == abort }

func show(steps []access) string {
	texts := make([]string, len(steps))
	for i, a := range steps {
		texts[i] = [...]string{read: fmt.Sprint("read ", a.word), write: fmt.Sprintf("write %d=%d", a.word, a.value), abort: "abort"}[a.verb]
	}
	return strings.Join(texts, ", ")
}

// model runs a transaction in one go.
type model struct{ words []int }

func (m *model) Describe() string { return "held " + multiword.Show(m.words) }

func (m *model) run(steps []access) (o outcome) {
	words := m.words
	if steps[len(steps)-1].verb == abort {
		words = slices.Clone(words)
	}
	for _, a := range steps {
		switch a.verb {
		case read:
			o.reads = append(o.reads, words[a.word])
		case write:
			words[a.word] = a.value
		}
	}
	return o
}

// retrier runs a transaction on a solution until it gets through.
type retrier[T Tx] struct{ memory Memory[T] }

func (r retrier[T]) run(steps []access) (o outcome) {
	alone := sched.Active() && !sched.Spawned()
	for {
		reads, ok := attempt(r.memory.Begin(), steps, !alone && sched.Tracing())
		if ok {
			o.reads = reads
			return o
		}
		// Only what is new is kept, so that a livelock takes no memory.
		if len(reads) > 0 && !slices.ContainsFunc(o.doomed, func(seen []int) bool { return slices.Equal(seen, reads) }) {
			o.doomed = append(o.doomed, reads)
		}
		if o.refused = alone; alone {
			return o
		}
		if !sched.Active() {
			runtime.Gosched() // lets real threads out of a livelock
		}
	}
}

// attempt plays a transaction once. It gives what was read, and whether the memory let it finish.
func attempt(tx Tx, steps []access, traced bool) (reads []int, ok bool) {
	for _, a := range steps {
		switch a.verb {
		case abort:
			tx.Abort()
			return reads, true
		case write:
			ok = tx.Write(a.word, a.value)
		default:
			if a.value, ok = tx.Read(a.word); ok {
				reads = append(reads, a.value)
			}
		}
		if traced {
			sched.Note(a.note(ok))
		}
		if !ok {
			return reads, false
		}
	}
	if ok = tx.Commit(); traced && !ok {
		sched.Note("Commit()" + aborted)
	}
	return reads, ok
}

const aborted = " → false; begins again"

// note is what a trace says of an access. A read has the value that it got.
func (a access) note(ok bool) string {
	call, result := fmt.Sprintf("Read(%d)", a.word), fmt.Sprint(" → ", a.value)
	if a.verb == write {
		call, result = fmt.Sprintf("Write(%d, %d)", a.word, a.value), " → true"
	}
	if !ok {
		return call + aborted
	}
	return call + result
}
