package arraydeque

import (
	"fmt"
	"slices"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

const (
	pushLeft history.Method = iota
	pushRight
	popLeft
	popRight
)

// The state is the room at the left end and at the right, and then the items from left to right.
// An end's room is half the capacity, less its pushes, plus its pops. It is negative where a
// circular array has borrowed from the other end.
const (
	left = iota
	right
	firstItem
)

func endOf(m history.Method) int   { return int(m) % 2 }
func pushes(m history.Method) bool { return m < popLeft }

// specification lets a push fail once its own end has no room, and makes it fail once the two
// together have none.
var specification = &history.Spec{
	Name: "deque",
	Methods: []history.Signature{
		pushLeft:  {Name: "PushLeft", Args: 1, Returns: history.Bool},
		pushRight: {Name: "PushRight", Args: 1, Returns: history.Bool},
		popLeft:   {Name: "PopLeft", Returns: history.IntOrEmpty},
		popRight:  {Name: "PopRight", Returns: history.IntOrEmpty},
	},
	Init:  func(capacity int) history.State { return history.State{capacity / 2, capacity / 2} },
	Apply: apply, Accept: accept, Describe: describe,
	ReadOnly: func(_ history.Op, got history.Result) bool { return !got.OK },
}

// plainResult is what a circular array returns.
func plainResult(s history.State, op history.Op) history.Result {
	switch {
	case pushes(op.Method):
		return history.Result{OK: s[left]+s[right] > 0}
	case len(s) == firstItem:
		return history.Result{}
	case op.Method == popLeft:
		return history.Result{Value: s[firstItem], OK: true}
	default:
		return history.Result{Value: s[len(s)-1], OK: true}
	}
}

func apply(s history.State, op history.Op) (history.State, history.Result, bool) {
	result := plainResult(s, op)
	s, _ = accept(s, op, result)
	return s, result, true
}

func accept(s history.State, op history.Op, got history.Result) (history.State, bool) {
	end := endOf(op.Method)
	if !got.Equal(plainResult(s, op)) {
		return s, pushes(op.Method) && !got.OK && s[end] <= 0
	}
	switch {
	case !got.OK:
		return s, true
	case pushes(op.Method):
		s[end]--
		return slices.Insert(s, [...]int{left: firstItem, right: len(s)}[end], op.Args[0]), true
	default:
		s[end]++
		at := [...]int{left: firstItem, right: len(s) - 1}[end]
		return slices.Delete(s, at, at+1), true
	}
}

func describe(s history.State) string {
	free := s[left] + s[right]
	room := func(end int) int { return min(max(s[end], 0), free) }
	return fmt.Sprintf("%s (room: %d left, %d right)", spec.Queue.Describe(s[firstItem:]), room(left), room(right))
}
