package breakit

import (
	"fmt"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/families/barrier"
	"lockstep/families/blocking"
	"lockstep/families/deque"
	"lockstep/families/mutex"
	"lockstep/families/set"
	"lockstep/families/stack"
)

// inspector is the thread that sets an object for two threads up, and inspects it afterwards.
const inspector = 2

// flawed is an object to break, with what it takes to see that it has gone wrong.
type flawed struct {
	*checker.Target
	threads  int
	size     int                // of its model
	roles    [][]history.Method // that each thread may call; nil for all
	maxCalls int                // of one thread, if there is a limit
	before   []history.Op
	// after, if set, gives calls that expose the state that some calls have left.
	after func(calls []history.Op) []history.Op
	// rightWait says why a call that never returns need not be a flaw.
	rightWait string
}

func flawedOf[F any](newFlawed func() F) (flawed, error) {
	var zero F
	switch any(zero).(type) {
	case mutex.Mutex:
		lock := mutex.Describe(func(int) mutex.Mutex { return new(mutex.Model) }, gen.Rounds{})
		lock.Condition = nil
		return flawed{Target: bind(lock, newFlawed), threads: 2, size: 2, rightWait: "But it waits for a lock that the other has taken " +
			"and not released, as it should. In a deadlock, a thread waits for ever though nobody holds the lock."}, nil
	case set.Set:
		return flawed{Target: bind(set.Describe(checker.Item), newFlawed), threads: 2, before: threeItems(gen.Add), after: lookUpAll}, nil
	case stack.Stack:
		return flawed{Target: bind(stack.Object, newFlawed), threads: 2, before: threeItems(stack.Push), after: drain(stack.Push, stack.Pop)}, nil
	case barrier.Barrier:
		return flawed{Target: bind(barrier.Object, newFlawed), threads: 2, size: 2, rightWait: "But the other has not arrived at its round, " +
			"so it waits as it should. In a deadlock, a thread waits for ever at a round that both have arrived at."}, nil
	case blocking.Queue:
		return flawed{Target: bind(blocking.Object, newFlawed), threads: 3, size: 2, rightWait: "But Take waits only while the queue is empty, " +
			"and Put only while it is full, as they should. In a deadlock, a call sleeps for ever though it could go on."}, nil
	case deque.Deque:
		return flawedDeque(func(int) deque.Deque { return any(newFlawed()).(deque.Deque) }), nil
	default:
		return flawed{}, fmt.Errorf("the flawed %T is no lock, set, stack, barrier, blocking queue or work deque", zero)
	}
}

// flawedDeque has an owner and a thief. It never needs more than 15 slots.
func flawedDeque(newDeque func(int) deque.Deque) flawed {
	target := deque.Bind(newDeque).Given("{}").Target
	method := func(name string) history.Method {
		return history.Method(slices.IndexFunc(target.Spec.Methods, func(m history.Signature) bool { return m.Name == name }))
	}
	push, pop := method("PushBottom"), method("PopBottom")
	return flawed{
		Target: onCue(target), threads: 2, roles: [][]history.Method{{push, pop}, {method("Steal")}}, maxCalls: 12,
		before: threeItems(push), after: drain(push, pop),
	}
}

func bind[T, F any](object checker.Object[T], newFlawed func() F) *checker.Target {
	return onCue(object.Bind(func(int) T { return any(newFlawed()).(T) }))
}

// onCue begins each call with a step of its own, so that it starts where the schedule says.
func onCue(target *checker.Target) *checker.Target {
	return target.With(func(size int) checker.Instance {
		call := target.New(size)
		return func(op history.Op) history.Result {
			sched.Step(sched.Idle, nil, 0)
			return call(op)
		}
	})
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
func drain(push, pop history.Method) func(calls []history.Op) []history.Op {
	return func(calls []history.Op) []history.Op {
		pushes := 0
		for _, op := range calls {
			if op.Method == push {
				pushes++
			}
		}
		return slices.Repeat([]history.Op{gen.Call(inspector, pop)}, pushes+1)
	}
}
