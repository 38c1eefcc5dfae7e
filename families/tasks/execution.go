package tasks

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync/atomic"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

// The states of a task.
const (
	waiting = iota
	begun
	ended
)

var lack = [...]string{waiting: "not begun", begun: "begun and not ended"}

// execution is one call of Run. It plays the tasks, and keeps the first mistake that they see.
type execution struct {
	Pool
	tree
	breach failure.Kind
	first  atomic.Pointer[mistake]
	moved  int // counted only under the scheduler
}

func newExecution(pool Pool, tasks tree) *execution {
	e := &execution{Pool: pool, tree: tasks, breach: failure.Consistency}
	if t := sched.Running(); t != nil && t.Role == sched.Main {
		e.breach = failure.Result
	}
	return e
}

// value differs from task to task, and is 0 for one, which shows code that takes 0 for "not done".
func (t *task) value() int { return t.id - 1 }

func (e *execution) run() outcome {
	root := e.tree[0]
	got := e.Run(e.body(root))
	for _, t := range e.tree {
		if state := t.state.Load(); state != ended {
			e.notice(outstanding, "Run returned although task %d had %s", t.id, lack[state])
		}
	}
	if e.Joins && got != root.value() {
		e.notice(publishFirst, "Run returned %d, but its task had returned %d", got, root.value())
	}
	return outcome{e.moved, *cmp.Or(e.first.Load(), &mistake{})}
}

func (e *execution) notice(advice, format string, args ...any) mistake {
	m := mistake{fmt.Sprintf(format, args...), advice}
	e.first.CompareAndSwap(nil, &m)
	return m
}

// body is the function that the pool is given for t.
func (e *execution) body(t *task) Task {
	maker := sched.Running()
	return func(worker int) int {
		if !e.begin(t) {
			return t.value()
		}
		if sched.Running() != maker {
			e.moved++
		}
		compute(t.nanos)
		for _, phase := range t.phases {
			e.play(t, phase, worker)
		}
		milestone(t, "ends")
		t.state.Store(ended)
		return t.value()
	}
}

// begin reports whether this is the first time. If not, a run under the scheduler ends on the spot,
// at the line that has called the task.
func (e *execution) begin(t *task) bool {
	milestone(t, "begins")
	if t.state.CompareAndSwap(waiting, begun) {
		return true
	}
	if again := e.notice(takeAtomically, "task %d began a second time", t.id); sched.Active() {
		sched.Fail(e.breach, again.message())
	}
	return false
}

func (e *execution) play(parent *task, phase []*task, worker int) {
	joins := make([]func() int, len(phase))
	for i, t := range phase {
		joins[i] = e.Fork(worker, e.body(t))
	}
	e.dawdle()
	if !e.Joins {
		return
	}
	for i := range phase {
		if parent.newestFirst {
			i = len(phase) - 1 - i
		}
		t, got := phase[i], joins[i]()
		if state := t.state.Load(); state != ended {
			e.notice(outstanding, "the join for task %d returned although that task had %s", t.id, lack[state])
		} else if got != t.value() {
			e.notice(publishFirst, "the join for task %d returned %d, but that task had returned %d", t.id, got, t.value())
		}
		milestone(t, "is joined")
	}
}

// dawdle lets other real workers into a small computation, which one would finish before they woke.
func (e *execution) dawdle() {
	const small = 100
	if !sched.Active() && len(e.tree) < small && rand.IntN(2) == 0 {
		runtime.Gosched()
	}
}

// unfinished says which task a Run that is stuck is waiting for.
func (e *execution) unfinished() string {
	for _, state := range []int32{waiting, begun} {
		if i := slices.IndexFunc(e.tree, func(t *task) bool { return t.state.Load() == state }); i >= 0 {
			return failure.Sentence(fmt.Sprintf("task %d has %s", i, lack[state]))
		}
	}
	return "Every task has ended, so Run had to return."
}

func milestone(t *task, event string) {
	sched.Milestone()
	if sched.Tracing() {
		sched.Describe(fmt.Sprintf("task %d %s", t.id, event))
	}
}

// compute spends modelled time, or on a real core, about as much real time.
func compute(nanos int) {
	if sched.Active() {
		sched.Compute(nanos)
		return
	}
	for range nanos { //nolint:revive // the empty loop is the work
	}
}
