// Package admission is what the families share whose first method waits to be let in, and whose other
// methods only ever make way for it: semaphores, tables of locks, rooms and caches of slow results.
//
// If the first method takes a context, that is its first argument, and the model gives up whenever the
// context has ended. A solution may also go ahead then.
package admission

import (
	"fmt"
	"slices"

	"lockstep/checker/failure"
	"lockstep/checker/history"
)

// Ask is the method that waits.
const Ask history.Method = 0

// Background is the number of the context that never ends.
const Background = 0

func cancellable(spec *history.Spec) bool { return spec.Methods[Ask].Returns != history.Nothing }

func gaveUp(spec *history.Spec, c *history.Call) bool {
	return c.Method == Ask && cancellable(spec) && !c.Result.OK
}

// Condition is linearizability, which needs no search here: if any order is legal, then so is the one
// in which each [Ask] takes effect as it returns, and every other call as it begins. The kind and the
// title are for a call that got in when it had to wait.
func Condition(kind failure.Kind, title string) func(*history.Spec) history.Condition {
	return func(spec *history.Spec) history.Condition { return &condition{spec: spec, kind: kind, title: title} }
}

type condition struct {
	spec  *history.Spec
	kind  failure.Kind
	title string
	order []int // of the latest history's calls
}

func (c *condition) sort(h history.History) {
	c.order = c.order[:0]
	for i := range h.Calls {
		if h.Calls[i].Method != Ask || !h.Calls[i].Pending() {
			c.order = append(c.order, i)
		}
	}
	when := func(i int) int {
		if h.Calls[i].Method == Ask {
			return h.Calls[i].End
		}
		return h.Calls[i].Start
	}
	slices.SortFunc(c.order, func(a, b int) int { return when(a) - when(b) })
}

// forModel hides the context of a call that went ahead.
func (c *condition) forModel(call history.Call) history.Call {
	if call.Method == Ask && cancellable(c.spec) && call.Result.OK {
		call.Args[0] = Background
	}
	return call
}

// play gives the place in order of the first call that the model refuses, or -1.
func (c *condition) play(h history.History, order []int) int {
	c.spec.Player.Reset(h.Size)
	var call history.Call
	for at, i := range order {
		if call = c.forModel(h.Calls[i]); !c.spec.Player.Play(&call) {
			return at
		}
	}
	return -1
}

func (c *condition) Judge(h history.History) history.Verdict {
	if c.sort(h); c.play(h, c.order) >= 0 {
		return history.Violated
	}
	return history.Holds
}

// fault gives the call that the model refuses, and the state in which it does.
func (c *condition) fault(h history.History) (culprit int, state history.State) {
	c.sort(h)
	at := c.play(h, c.order)
	c.play(h, c.order[:at])
	return c.order[at], c.spec.Player.State()
}

func (c *condition) Kind(h history.History) failure.Kind {
	if culprit, _ := c.fault(h); gaveUp(c.spec, &h.Calls[culprit]) {
		return failure.Consistency
	}
	return c.kind
}

func (c *condition) Explain(h history.History) history.Explanation {
	culprit, state := c.fault(h)
	call, was := h.Calls[culprit], c.spec.Describe(state)
	who := fmt.Sprintf("Thread %d's %s", call.Thread, c.spec.FormatOp(call.Op))
	_, due, ready := c.spec.Apply(state, c.forModel(call).Op)
	got := c.spec.FormatResult(Ask, call.Result)
	why := history.Explanation{Blamed: []int{culprit}}
	switch {
	case gaveUp(c.spec, &call) && (!ready || due.OK):
		why.Title, why.Message = "gives up without cause", fmt.Sprintf("%s returned %s, although its context had not ended.", who, got)
	case ready:
		why.Title, why.Message = "wrong result", fmt.Sprintf("%s returned %s, and had to return %s.", who, got, c.spec.FormatResult(Ask, due))
	default:
		why.Title, why.Message = c.title, fmt.Sprintf("%s had to wait, since the %s %s, yet it got through.", who, c.spec.Name, was)
	}
	return why
}

// Overdue lets calls wait for as long as the model keeps one of them waiting, since the others may be
// in line behind that one.
func Overdue(advice string) func(*history.Spec, history.History) (string, bool) {
	return func(spec *history.Spec, h history.History) (string, bool) {
		if why, overdue := Unheeded(spec, h); overdue {
			return why, true
		}
		state, first := stateAfter(spec, h), history.Op{}
		for _, c := range slices.Backward(h.Calls) {
			if !c.Pending() {
				continue
			}
			if _, _, ready := spec.Apply(slices.Clone(state), c.Op); !ready {
				return "", false
			}
			first = c.Op
		}
		return fmt.Sprintf("The calls that have returned show that the %s %s, so %s has no reason to wait. %s",
			spec.Name, spec.Describe(state), spec.FormatOp(first), advice), true
	}
}

// Unheeded finds a pending call that may not wait whatever is held: one that makes way for others, or
// whose context has ended.
func Unheeded(spec *history.Spec, h history.History) (why string, found bool) {
	cancel := history.Method(len(spec.Methods) - 1)
	for _, c := range h.Calls {
		if !c.Pending() {
			continue
		}
		if c.Method != Ask {
			return spec.FormatOp(c.Op) + " must never wait.", true
		}
		ends := func(other history.Call) bool { return other.Method == cancel && other.Args[0] == c.Args[0] }
		if i := slices.IndexFunc(h.Calls, ends); i >= 0 && cancellable(spec) {
			return fmt.Sprintf("After %s, %s has to return. Every wait in it must also watch the context.",
				spec.FormatOp(h.Calls[i].Op), spec.FormatOp(c.Op)), true
		}
	}
	return "", false
}

func stateAfter(spec *history.Spec, h history.History) history.State {
	c := condition{spec: spec}
	c.sort(h)
	c.play(h, c.order)
	return spec.Player.State()
}
