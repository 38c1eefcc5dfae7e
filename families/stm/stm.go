// Package stm is the family of transactional memories. One call of a history is a whole
// transaction, which is begun again until it gets through. So a memory that only aborts makes no
// progress, just like one that waits.
package stm

import (
	"fmt"
	"runtime"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/families/multiword"
	"lockstep/grader/harness"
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

// Main grades the solution that newMemory makes.
func Main[M Memory[T], T Tx](newMemory func(n int) M) {
	harness.Main(kind.Family(bind(newMemory), newOpacity()))
}

func bind[M Memory[T], T Tx](newMemory func(n int) M) func(int) checker.Object {
	return func(n int) checker.Object {
		memory := checker.Built(newMemory(n))
		alone := sched.Active() // so far, only the thread that made the memory has used it
		return func(op history.Op) history.Result {
			if alone && sched.Running().Role != sched.Main {
				alone = false
			}
			var o outcome
			for {
				reads, ok := attempt(memory.Begin(), op, !alone && sched.Tracing())
				if ok {
					o.reads = reads
					return o.encode()
				}
				if o.doom(reads); alone {
					o.refused = true
					return o.encode()
				}
				if !sched.Active() {
					runtime.Gosched() // lets real threads out of a livelock
				}
			}
		}
	}
}

// attempt plays a transaction once. It gives what was read, and whether the memory let it finish.
func attempt(tx Tx, op history.Op, traced bool) (reads []int, ok bool) {
	for _, e := range multiword.Entries(op) {
		value := e.New
		if e.Writes {
			ok = tx.Write(e.Word, value)
		} else if value, ok = tx.Read(e.Word); ok {
			reads = append(reads, value)
		}
		if traced {
			sched.Note(showAccess(e, value, ok))
		}
		if !ok {
			return reads, false
		}
	}
	if op.Method == abort {
		tx.Abort()
		return reads, true
	}
	if ok = tx.Commit(); traced && !ok {
		sched.Note("Commit()" + aborted)
	}
	return reads, ok
}

const aborted = " → false; begins again"

func showAccess(e multiword.Entry, value int, ok bool) string {
	switch {
	case e.Writes && ok:
		return fmt.Sprintf("Write(%d, %d) → true", e.Word, value)
	case e.Writes:
		return fmt.Sprintf("Write(%d, %d)", e.Word, value) + aborted
	case ok:
		return fmt.Sprintf("Read(%d) → %d", e.Word, value)
	default:
		return fmt.Sprintf("Read(%d)", e.Word) + aborted
	}
}
