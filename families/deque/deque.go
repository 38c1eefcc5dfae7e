// Package deque is the family of work deques: one owner pushes and pops at the bottom, and any
// number of thieves steal from the top.
package deque

import (
	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/families"
	"lockstep/hardware/workload"
)

// Deque is graded with items of type int.
type Deque interface {
	PushBottom(item int)
	PopBottom() (item int, ok bool)
	Steal() (item int, ok bool)
}

const (
	push history.Method = iota
	pop
	steal
)

type options struct {
	FixedArray   bool `json:"fixed_array"`    // at most its capacity of pushes follow each pop that fails
	StealMayFail bool `json:"steal_may_fail"` // whenever it overlaps another removal
}

// Bind grades the solution that newDeque makes.
func Bind[D Deque](newDeque func(capacity int) D) families.Family {
	return families.With(func(o options) families.Family {
		scripts := scripts{fixed: o.FixedArray}
		object := checker.Object[Deque]{
			Name: "deque", Size: checker.AtLeast(minCapacity), Model: func(int) Deque { return new(model) },
			Ops: []checker.Op[Deque]{
				push:  checker.Do1("PushBottom", Deque.PushBottom, checker.Item),
				pop:   checker.Try("PopBottom", Deque.PopBottom).ReadsIfFalse(),
				steal: checker.Try("Steal", Deque.Steal).ReadsIfFalse(),
			},
			Condition: func(spec *history.Spec) history.Condition {
				return &condition{linearizable: history.Linearizable(spec), stealMayFail: o.StealMayFail}
			},
			Scenarios: checker.Scenarios{Generate: scripts.generate, Sequential: scripts.sequential, Valid: valid}, Limits: checker.Limits{Items: 70_000},
		}
		target := object.Bind(func(n int) Deque { return newDeque(n) })
		if o.FixedArray {
			target = target.With(rationed(target.New))
		}
		return families.Family{
			Target: target, Baseline: object.Bind(func(int) Deque { return new(baseline) }),
			BaselineName: "a locked list",
			Workloads:    []workload.Workload{workload.Stealing{Name: "stealing", Push: push, Pop: pop, Steal: steal}.Workload()},
		}
	})
}

// model has the items from the top, which is the oldest, to the bottom.
type model struct{ items []int }

func (m *model) PushBottom(item int) { m.items = append(m.items, item) }
func (m *model) Describe() string    { return history.Held(m.items, "[", "]") }

func (m *model) PopBottom() (item int, ok bool) {
	if last := len(m.items) - 1; last >= 0 {
		item, ok, m.items = m.items[last], true, m.items[:last]
	}
	return item, ok
}

func (m *model) Steal() (item int, ok bool) {
	if ok = len(m.items) > 0; ok {
		item, m.items = m.items[0], m.items[1:]
	}
	return item, ok
}

// withheld is the result of a push that was never made.
var withheld = history.Result{OK: true}

// rationed makes at most capacity pushes after each failed pop. Whether a pop fails depends on the
// schedule, so no script could both keep that contract and go right up to its limit.
func rationed(newObject func(int) checker.Instance) func(int) checker.Instance {
	return func(capacity int) checker.Instance {
		object, left := newObject(capacity), capacity // only the owner touches left
		return func(op history.Op) history.Result {
			if op.Method == push {
				if left == 0 {
					return withheld
				}
				left--
			}
			result := object(op)
			if op.Method == pop && !result.OK {
				left = capacity
			}
			return result
		}
	}
}
