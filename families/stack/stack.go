// Package stack is the family of unbounded last-in, first-out stacks.
package stack

import (
	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/spec"
	"lockstep/families"
	"lockstep/hardware/workload"
)

// Stack is graded with items of type int.
type Stack interface {
	Push(item int)
	Pop() (item int, ok bool)
}

// The methods.
const (
	Push history.Method = iota
	Pop
)

var scripts = gen.Container{Put: Push, Take: Pop}

// Object describes a stack.
var Object = checker.Object[Stack]{
	Name: "stack", Model: func(int) Stack { return new(model) }, Solve: spec.SolveStack, Limits: checker.Limits{Items: 70_000},
	Ops: []checker.Op[Stack]{
		Push: checker.Do1("Push", Stack.Push, checker.Item),
		Pop:  checker.Try("Pop", Stack.Pop).ReadsIfFalse(),
	},
	Scenarios: scripts.Scenarios(), Searches: []checker.Search{gen.Churn(scripts.Churning), gen.Collide}, Randomised: true,
}

// Bind grades the solution that newStack makes.
func Bind[S Stack](newStack func() S) families.Family {
	return families.Family{
		Target: Object.Bind(func(int) Stack { return newStack() }), Baseline: Object.Bind(func(int) Stack { return new(baseline) }),
		BaselineName: "a locked list",
		Workloads:    []workload.Workload{workload.Pairs{Name: "pairs", Put: Push, Take: Pop, Held: 64}.Workload()},
	}
}

type model struct{ items []int }

func (m *model) Push(item int)    { m.items = append(m.items, item) }
func (m *model) Describe() string { return history.Held(m.items, "[", "]") }

func (m *model) Pop() (item int, ok bool) {
	if top := len(m.items) - 1; top >= 0 {
		item, ok, m.items = m.items[top], true, m.items[:top]
	}
	return item, ok
}
