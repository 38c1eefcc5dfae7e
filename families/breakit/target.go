package breakit

import (
	"fmt"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/spec"
)

const (
	// A schedule has the threads 0 and 1. The next one sets the object up, and inspects it afterwards.
	threads   = 2
	inspector = threads
	// maxArgument is the largest key or value that a schedule may use.
	maxArgument = 99
)

// target is a flawed object, with what it takes to see that it has gone wrong.
type target struct {
	spec      *history.Spec
	newObject func() checker.Object
	before    []history.Op
	// after, if set, gives calls that expose the state that some calls have left.
	after func(calls []history.Op) []history.Op
}

// The kinds of object that an exercise can give.
type (
	lock interface {
		Lock(id int)
		Unlock(id int)
	}
	set interface {
		Add(key int) bool
		Remove(key int) bool
		Contains(key int) bool
	}
	stack interface {
		Push(value int)
		Pop() (int, bool)
	}
)

func targetOf[F any](newFlawed func() F) (target, error) {
	var zero F
	switch any(zero).(type) {
	case lock:
		return target{spec: spec.Mutex, newObject: bind(newFlawed, callLock)}, nil
	case set:
		return target{spec: spec.Set, newObject: bind(newFlawed, callSet), before: threeItems(spec.Add), after: lookUpAll}, nil
	case stack:
		return target{spec: spec.Stack, newObject: bind(newFlawed, callStack), before: threeItems(spec.Push), after: drain}, nil
	default:
		return target{}, fmt.Errorf("the flawed %T is no lock, set or stack", zero)
	}
}

func bind[F, Kind any](newFlawed func() F, call func(Kind, history.Op) history.Result) func() checker.Object {
	return func() checker.Object {
		object := any(checker.Built(newFlawed())).(Kind)
		return func(op history.Op) history.Result { return call(object, op) }
	}
}

func callLock(l lock, op history.Op) history.Result {
	if op.Method == spec.Lock {
		l.Lock(op.Thread)
	} else {
		l.Unlock(op.Thread)
	}
	return history.Result{}
}

func callSet(s set, op history.Op) history.Result {
	methods := []func(int) bool{spec.Add: s.Add, spec.Remove: s.Remove, spec.Contains: s.Contains}
	return history.Result{OK: methods[op.Method](op.Args[0])}
}

func callStack(s stack, op history.Op) history.Result {
	if op.Method == spec.Pop {
		return gen.Maybe(s.Pop())
	}
	s.Push(op.Args[0])
	return history.Result{}
}

func threeItems(insert history.Method) []history.Op {
	return []history.Op{gen.Call(inspector, insert, 10), gen.Call(inspector, insert, 20), gen.Call(inspector, insert, 30)}
}

func lookUpAll(calls []history.Op) (lookUps []history.Op) {
	var keys []int
	for _, op := range calls {
		keys = append(keys, op.Args[0])
	}
	for _, key := range slices.Compact(slices.Sorted(slices.Values(keys))) {
		lookUps = append(lookUps, gen.Call(inspector, spec.Contains, key))
	}
	return lookUps
}

// drain pops more often than any schedule of the calls can have left items.
func drain(calls []history.Op) []history.Op {
	pushes := 0
	for _, op := range calls {
		if op.Method == spec.Push {
			pushes++
		}
	}
	return slices.Repeat([]history.Op{gen.Call(inspector, spec.Pop)}, pushes+1)
}
