package workload

import (
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/history"
)

// Computation is one call that keeps all the workers of a task pool busy.
type Computation struct {
	Name  string
	Call  history.Op
	Tasks int
	// Work is the time of all tasks together, and Span that of the longest chain of tasks that must
	// run one after another. Both are in nanoseconds.
	Work, Span int
	// Lopsided says that one task makes nearly all the others, so that they have to move.
	Lopsided bool
	Audit    func(history.Result) error
	// Moved counts the tasks that ran on another thread than the one that made them.
	Moved func(history.Result) int
}

// Workload has one thread make the call again and again. The pool gets a worker for each core.
func (c Computation) Workload() Workload {
	begin := func(checker.Instance, int, *rand.Rand) Run {
		var wrong error
		round := func(core Core) int {
			if err := c.Audit(core.Call(c.Call)); err != nil {
				wrong = err
			}
			return c.Tasks
		}
		return Run{Rounds: []Round{round}, Audit: func(checker.Instance) error { return wrong }}
	}
	return Workload{Name: c.Name, Begin: begin, Computation: &c}
}
