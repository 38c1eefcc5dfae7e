// Package future is the family of values that are set once, and that callers wait for.
package future

import (
	"fmt"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/families"
)

// Future is graded with a value of type int.
type Future interface {
	Set(v int) (first bool)
	Get() int
}

const (
	set history.Method = iota
	get
)

// Object describes a future.
var Object = checker.Object[Future]{
	Name: "future", Model: func(int) Future { return new(model) },
	Ops:     []checker.Op[Future]{set: checker.Ask1("Set", Future.Set, checker.Item).ReadsIfFalse(), get: checker.Ask("Get", Future.Get).Reads()},
	Overdue: overdue, Scenarios: checker.Scenarios{Generate: generate, Sequential: sequential},
}

// Bind grades the solution that newFuture makes.
func Bind[F Future](newFuture func() F) families.Family {
	return families.Family{Target: Object.Bind(func(int) Future { return newFuture() })}
}

type model struct {
	checker.Waits
	value []int // at most one
}

func (m *model) Get() int { m.WaitUntil(len(m.value) > 0); return m.value[0] }

func (m *model) Set(v int) (first bool) {
	if first = len(m.value) == 0; first {
		m.value = append(m.value, v)
	}
	return first
}

func (m *model) Describe() string {
	if len(m.value) == 0 {
		return "was not set"
	}
	return fmt.Sprint("held ", m.value[0])
}

// overdue lets calls wait only if no Set has begun: one that has must end, and so must every Get.
func overdue(spec *history.Spec, h history.History) (why string, overdue bool) {
	if winner := slices.IndexFunc(h.Calls, func(c history.Call) bool { return c.Result.OK }); winner >= 0 {
		why = spec.FormatOp(h.Calls[winner].Op) + " has returned true, so no call has a reason to wait. Set must find every waiter that has not seen the value."
	}
	return why, slices.ContainsFunc(h.Calls, func(c history.Call) bool { return c.Method == set })
}
