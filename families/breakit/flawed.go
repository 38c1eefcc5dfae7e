package breakit

import (
	"fmt"
	"slices"

	"lockstep/checker/sched"
	"lockstep/families/mutex"
	"lockstep/families/set"
	"lockstep/families/stack"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

const (
	// A schedule has the threads 0 and 1. The next one sets the object up, and inspects it afterwards.
	threads   = 2
	inspector = threads
	// maxArgument is the largest key or value that a schedule may use.
	maxArgument = 99
)

// flawed is an object to break, with what it takes to see that it has gone wrong.
type flawed struct {
	*checker.Target
	before []history.Op
	// after, if set, gives calls that expose the state that some calls have left.
	after func(calls []history.Op) []history.Op
}

func flawedOf[F any](newFlawed func() F) (flawed, error) {
	var zero F
	switch any(zero).(type) {
	case mutex.Mutex:
		return flawed{Target: bind(mutex.Describe(func(int) mutex.Mutex { return new(mutex.Model) }, gen.Rounds{}), newFlawed)}, nil
	case set.Set:
		return flawed{bind(set.Describe(checker.Item), newFlawed), threeItems(gen.Add), lookUpAll}, nil
	case stack.Stack:
		return flawed{bind(stack.Object, newFlawed), threeItems(stack.Push), drain}, nil
	default:
		return flawed{}, fmt.Errorf("the flawed %T is no lock, set or stack", zero)
	}
}

// bind judges by linearizability, and begins each call with a step of its own, so that it starts
// where the schedule says.
func bind[T, F any](object checker.Object[T], newFlawed func() F) *checker.Target {
	object.Size, object.Condition = checker.Arg[int]{}, nil
	target := object.Bind(func(int) T { return any(newFlawed()).(T) })
	newObject := target.New
	target.New = func(size int) checker.Instance {
		call := newObject(size)
		return func(op history.Op) history.Result {
			sched.Step(sched.Idle, nil, 0)
			return call(op)
		}
	}
	return target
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
		lookUps = append(lookUps, gen.Call(inspector, gen.Contains, key))
	}
	return lookUps
}

// drain pops more often than any schedule of the calls can have left items.
func drain(calls []history.Op) []history.Op {
	pushes := 0
	for _, op := range calls {
		if op.Method == stack.Push {
			pushes++
		}
	}
	return slices.Repeat([]history.Op{gen.Call(inspector, stack.Pop)}, pushes+1)
}
