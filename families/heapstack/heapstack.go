// Package heapstack is the family of stacks that take their nodes from the kit's heap, and free them.
package heapstack

import (
	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/spec"
	"lockstep/families"
	"lockstep/families/reclaim"
)

// Stack is for the threads with the ids 0 to n-1, and is graded with items of type int.
type Stack interface {
	Push(id, item int)
	Pop(id int) (item int, ok bool)
	Close()
}

// Object describes such a stack.
var Object = checker.Object[Stack]{
	Name: "stack", Size: gen.Threads(0), Model: func(int) Stack { return new(model) }, Solve: reclaim.Solving(spec.SolveStack),
	Ops: []checker.Op[Stack]{
		reclaim.Put:   checker.Do2("Push", Stack.Push, checker.Caller, checker.Item),
		reclaim.Take:  checker.Try1("Pop", Stack.Pop, checker.Caller).ReadsIfFalse(),
		reclaim.Close: reclaim.CloseOp[Stack](),
	},
	Scenarios: reclaim.Scenarios, Searches: append(reclaim.Batches(reclaim.Outlasting), gen.Churn(reclaim.Churning)),
	Limits: checker.Limits{Items: 70_000}, Advice: reclaim.Advice,
	Effort: 2, // a node must be freed between a Pop's retry and its next read
}

// Bind grades the solution that newStack makes.
func Bind[S Stack](newStack func(n int) S) families.Family {
	return families.Family{Target: Object.Bind(func(n int) Stack { return newStack(n) }), Promises: reclaim.Promises()}
}

type model struct{ items []int }

func (m *model) Push(_, item int) { m.items = append(m.items, item) }
func (m *model) Close()           {}
func (m *model) Describe() string { return history.Held(m.items, "[", "]") }

func (m *model) Pop(int) (item int, ok bool) {
	if top := len(m.items) - 1; top >= 0 {
		item, ok, m.items = m.items[top], true, m.items[:top]
	}
	return item, ok
}
