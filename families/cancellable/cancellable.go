// Package cancellable is the family of bounded queues whose calls wait only for as long as their
// contexts last.
package cancellable

import (
	"context"
	"fmt"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/families"
	"lockstep/families/blocking"
)

// Queue is graded with items of type int. A call either takes effect, or returns ctx.Err().
type Queue interface {
	Put(ctx context.Context, item int) error
	Take(ctx context.Context) (int, error)
}

// Each takes the number of a context first.
const (
	put history.Method = iota
	take
	cancel
)

// Object describes a queue whose calls can be cancelled.
var Object = checker.Object[Queue]{
	Name: "queue", Size: checker.AtLeast(1), Model: func(n int) Queue { return &model{Model: blocking.Model{Capacity: n}} },
	Ops: []checker.Op[Queue]{
		put:  checker.Ask2("Put", Queue.Put, checker.Context, checker.Item).ReadsIfFalse(),
		take: checker.Try1("Take", Queue.Take, checker.Context).ReadsIfFalse(),
	},
	Condition: func(spec *history.Spec) history.Condition { return condition{history.Linearizable(spec), spec} },
	Limits:    checker.Limits{Items: 1100},
	Overdue:   overdue, Scenarios: checker.Scenarios{Generate: generate, Sequential: sequential}, Revision: 1,
}

// Bind grades the solution that newQueue makes.
func Bind[Q Queue](newQueue func(capacity int) Q) families.Family {
	return families.Family{Target: Object.Bind(func(n int) Queue { return newQueue(n) })}
}

// model lets a call whose context is cancelled give up even where it could have gone ahead.
type model struct {
	blocking.Model
	checker.Chooses
}

func (m *model) Put(ctx context.Context, item int) error {
	if ctx.Err() != nil && (m.Full() || m.Choose(2) == 1) {
		return ctx.Err()
	}
	m.Model.Put(item)
	return nil
}

func (m *model) Take(ctx context.Context) (int, error) {
	if ctx.Err() != nil && (len(m.Items) == 0 || m.Choose(2) == 1) {
		return 0, ctx.Err()
	}
	return m.Model.Take(), nil
}

// condition is linearizability, with a word on calls that gave up.
type condition struct {
	history.Condition
	spec *history.Spec
}

func gaveUp(c history.Call) bool { return c.Method != cancel && !c.Pending() && !c.Result.OK }

// Explain blames a call that gave up, if the history would be legal had it gone ahead.
func (c condition) Explain(h history.History) history.Explanation {
	why := c.Condition.Explain(h)
	for i, call := range h.Calls {
		if !gaveUp(call) || i == why.Blamed[0] {
			continue
		}
		// A pending call may have taken effect, with any result.
		other := history.History{Size: h.Size, Calls: slices.Clone(h.Calls)}
		other.Calls[i].End = history.Never
		if c.Judge(other) == history.Holds {
			why.Title, why.Blamed = "a cancelled call has an effect", append(why.Blamed, i)
			why.Message += fmt.Sprintf(" It looks as if thread %d's %s took effect, although it returned an error.", call.Thread, c.spec.FormatOp(call.Op))
			break
		}
	}
	return why
}

func overdue(spec *history.Spec, h history.History) (string, bool) {
	for _, c := range h.Calls {
		if !c.Pending() {
			continue
		}
		ends := func(other history.Call) bool { return other.Method == cancel && other.Args[0] == c.Args[0] }
		if i := slices.IndexFunc(h.Calls, ends); i >= 0 {
			return fmt.Sprintf("After %s, %s has to return. The cancellation must wake this very call, even if it comes just before the call sleeps.",
				spec.FormatOp(h.Calls[i].Op), spec.FormatOp(c.Op)), true
		}
	}
	h.Calls = slices.DeleteFunc(slices.Clone(h.Calls), func(c history.Call) bool { return c.Method == cancel || gaveUp(c) })
	return blocking.Overdue(spec, h, "Its wake-up was never sent, came too early, or went to a call that gave up and did not pass it on. "+
		"Or a call that returned an error took effect all the same.")
}
