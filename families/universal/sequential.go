package universal

import (
	"slices"
	"unsafe"

	"lockstep/assignments/kit"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/sched"
)

// sequential is one copy of the object that a solution is given. Its code is not rewritten, so it
// reports its own accesses to the race detector.
type sequential struct{ state history.State }

// copyName is what traces call one.
const copyName = "sequential object"

var raceAdvice = map[string]string{
	copyName: "Apply changes a sequential object in place, so call it only on a Clone that no other thread can see yet.",
}

func newSequential(state history.State) *sequential {
	s := &sequential{state}
	s.touch(true)
	return s
}

func (s *sequential) touch(write bool) { sched.Opaque(unsafe.Pointer(s), copyName, write) }

func (s *sequential) Apply(op int) int {
	s.touch(true)
	call, ok := unpack(op)
	if !ok {
		panic("the sequential object was given an operation that no caller passed to Apply, such as the zero Op of a sentinel")
	}
	var result history.Result
	s.state, result, _ = anyKind.Apply(s.state, call)
	return numberOf(call.Method, result)
}

func (s *sequential) Clone() kit.Sequential[int, int] {
	s.touch(false)
	return newSequential(slices.Clone(s.state))
}

// An operation's decimal digits are its arguments, and then its method counted from 1.
const (
	methodRadix   = 100
	argumentRadix = 10_000
)

func pack(op history.Op) int {
	return (op.Args[1]*argumentRadix+op.Args[0])*methodRadix + int(op.Method) + 1
}

func unpack(op int) (call history.Op, ok bool) {
	m, arguments := op%methodRadix-1, op/methodRadix
	return gen.Call(0, history.Method(m), arguments%argumentRadix, arguments/argumentRadix), m >= 0 && m < len(methods)
}

// empty is the result of taking from an empty container. No item is negative.
const empty = -1

func numberOf(m history.Method, result history.Result) int {
	switch returns := anyKind.Methods[m].Returns; {
	case returns == history.Bool && result.OK:
		return 1
	case returns == history.IntOrEmpty && !result.OK:
		return empty
	default:
		return result.Value
	}
}

func resultOf(m history.Method, number int) history.Result {
	switch anyKind.Methods[m].Returns {
	case history.Int:
		return history.Result{Value: number}
	case history.Bool:
		return history.Result{OK: number != 0}
	case history.IntOrEmpty:
		return gen.Maybe(number, number != empty)
	default:
		return history.Result{}
	}
}
