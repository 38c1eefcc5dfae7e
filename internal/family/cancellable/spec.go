package cancellable

import (
	"fmt"
	"slices"
	"strconv"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

const (
	put history.Method = iota
	take
	cancel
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
	return op.Args[0]
}

// The results of a Put or a Take that is not OK.
var (
	gaveUp     = history.Result{}
	otherError = history.Result{Value: 1}
)

// The state is the capacity, a bit for each context that is cancelled, and the items, oldest first.
const (
	capacityAt = iota
	cancelledAt
	itemsAt
)

var specification = &history.Spec{
	Name: "queue",
	Methods: []history.Signature{
		put:    {Name: "Put", Args: 2, Returns: history.Bool, ShowArgs: showArgs, ShowResult: showResult(func(int) string { return "nil" })},
		take:   {Name: "Take", Args: 1, Returns: history.IntOrEmpty, ShowArgs: showArgs, ShowResult: showResult(strconv.Itoa)},
		cancel: {Name: "cancel", Args: 1, ShowArgs: showArgs},
	},
	Init:  func(capacity int) history.State { return history.State{capacity, 0} },
	Apply: apply, Accept: accept,
	ReadOnly: func(op history.Op, got history.Result) bool { return op.Method != cancel && !got.OK },
	Describe: func(s history.State) string {
		if len(s)-itemsAt == s[capacityAt] {
			return spec.Queue.Describe(s[itemsAt:]) + " (full)"
		}
		return spec.Queue.Describe(s[itemsAt:])
	},
}

func showArgs(op history.Op) string {
	if op.Method == put {
		return fmt.Sprintf("%s, %d", contextNames[contextOf(op)], op.Args[0])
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

func stuck(m history.Method, held, capacity int) bool {
	return m == put && held == capacity || m == take && held == 0
}

// apply goes ahead wherever it can.
func apply(s history.State, op history.Op) (history.State, history.Result, bool) {
	switch {
	case op.Method == cancel:
		s[cancelledAt] |= 1 << contextOf(op)
		return s, history.Result{}, true
	case stuck(op.Method, len(s)-itemsAt, s[capacityAt]):
		return s, gaveUp, isCancelled(s, op)
	case op.Method == put:
		return append(s, op.Args[0]), history.Result{OK: true}, true
	default:
		first := history.Result{Value: s[itemsAt], OK: true}
		return slices.Delete(s, itemsAt, itemsAt+1), first, true
	}
}

// accept also lets a call whose context is cancelled give up where it could have gone ahead.
func accept(s history.State, op history.Op, got history.Result) (history.State, bool) {
	switch {
	case op.Method == cancel:
	case !got.OK:
		return s, got.Equal(gaveUp) && isCancelled(s, op)
	case stuck(op.Method, len(s)-itemsAt, s[capacityAt]), op.Method == take && got.Value != s[itemsAt]:
		return s, false
	}
	next, _, _ := apply(s, op)
	return next, true
}
