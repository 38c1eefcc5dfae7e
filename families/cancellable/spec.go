package cancellable

import (
	"fmt"
	"strconv"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

const (
	put, take = spec.Put, spec.Take
	cancel    = take + 1
)

// A call's last argument is the number of its context.
const (
	background   = 0
	contextCount = 4
)

var contextNames = [contextCount]string{"background", "ctxA", "ctxB", "ctxC"}

func contextOf(op history.Op) int {
	if op.Method == put {
		return op.Args[1]
	}
	return op.Args[cancelledAt]
}

// The results of a Put or a Take that is not OK.
var (
	gaveUp     = history.Result{}
	otherError = history.Result{Value: 1}
)

// The state is a bit for each context that is cancelled, followed by the state of [spec.Bounded].
const (
	cancelledAt = iota
	queueAt
	itemsAt
)

var specification = &history.Spec{
	Name: "queue",
	Methods: []history.Signature{
		put:    {Name: "Put", Args: 2, Returns: history.Bool, ShowArgs: showArgs, ShowResult: showResult(func(int) string { return "nil" })},
		take:   {Name: "Take", Args: 1, Returns: history.IntOrEmpty, ShowArgs: showArgs, ShowResult: showResult(strconv.Itoa)},
		cancel: {Name: "cancel", Args: 1, ShowArgs: showArgs},
	},
	Init:  func(capacity int) history.State { return append(history.State{0}, spec.Bounded.Init(capacity)...) },
	Apply: apply, Accept: accept,
	ReadOnly: func(op history.Op, got history.Result) bool { return op.Method != cancel && !got.OK },
	Describe: func(s history.State) string { return spec.Bounded.Describe(s[queueAt:]) },
}

func showArgs(op history.Op) string {
	if op.Method == put {
		return fmt.Sprintf("%s, %d", contextNames[contextOf(op)], op.Args[cancelledAt])
	}
	return contextNames[contextOf(op)]
}

func showResult(success func(item int) string) func(history.Result) string {
	return func(r history.Result) string {
		switch {
		case r.OK:
			return success(r.Value)
		case r.Equal(gaveUp):
			return "Canceled"
		default:
			return "an error of its own"
		}
	}
}

func isCancelled(s history.State, op history.Op) bool { return s[cancelledAt]>>contextOf(op)&1 != 0 }

// apply goes ahead wherever it can.
func apply(s history.State, op history.Op) (history.State, history.Result, bool) {
	if op.Method == cancel {
		s[cancelledAt] |= 1 << contextOf(op)
		return s, history.Result{}, true
	}
	queue, got, ready := spec.Bounded.Apply(s[queueAt:], op)
	if !ready {
		return s, gaveUp, isCancelled(s, op)
	}
	return append(s[:queueAt], queue...), history.Result{Value: got.Value, OK: true}, true
}

// accept also lets a call whose context is cancelled give up where it could have gone ahead.
func accept(s history.State, op history.Op, got history.Result) (history.State, bool) {
	switch held := s[itemsAt:]; {
	case op.Method == cancel:
	case !got.OK:
		return s, got.Equal(gaveUp) && isCancelled(s, op)
	case spec.MustWait(op.Method, len(held), s[queueAt]), op.Method == take && got.Value != held[0]:
		return s, false
	}
	next, _, _ := apply(s, op)
	return next, true
}
