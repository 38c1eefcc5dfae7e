package kit

import (
	"fmt"
	"slices"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

// Stack is the twin of the kit's Stack.
type Stack[T any] struct{ slot slot[[]T] }

func (s *Stack[T]) Push(item T) {
	w := s.slot.step(sched.Update)
	if sched.Tracing() {
		sched.Describe("Push(" + sched.Show(item) + ")")
	}
	s.slot.set(append(slices.Clip(s.slot.get()), item))
	w.Updated(true)
}

func (s *Stack[T]) Pop() (item T, ok bool) {
	w := s.slot.step(sched.Update)
	items := s.slot.get()
	if ok = len(items) > 0; ok {
		item = items[len(items)-1]
		s.slot.set(items[:len(items)-1])
	}
	if sched.Tracing() && ok {
		sched.Describe("Pop() → " + sched.Show(item))
	} else {
		sched.Describe("Pop() → empty")
	}
	if poppers, caller := sched.State[[]int](w), sched.Caller(); caller != sched.NoCaller && !slices.Contains(*poppers, caller) {
		if *poppers = append(*poppers, caller); len(*poppers) > 2 {
			sched.Fail(failure.Rule, fmt.Sprintf("A kit.Stack has two poppers, but threads %d, %d and %d all pop from this one. "+
				"Give each pair of threads a stack of its own.", (*poppers)[0], (*poppers)[1], caller))
		}
	}
	w.Updated(ok)
	return item, ok
}
