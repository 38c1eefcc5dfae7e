package kit

import (
	"fmt"
	"slices"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

// Consensus is the twin of the kit's Consensus.
type Consensus[T any] struct{ slot slot[T] }

func (c *Consensus[T]) Decide(proposal T) T {
	w := c.slot.step(sched.Update)
	first := c.slot.box == nil
	if first {
		c.slot.set(proposal)
	}
	if sched.Tracing() {
		sched.Describe("Decide(" + sched.Show(proposal) + ") → " + sched.Show(c.slot.get()))
	}
	if first {
		w.Updated(true)
	} else {
		w.Loaded()
	}
	return c.slot.get()
}

// Queue is the twin of the kit's Queue.
type Queue[T any] struct{ slot slot[[]T] }

func (q *Queue[T]) Enqueue(item T) { put(&q.slot, "Enqueue", item) }

func (q *Queue[T]) Dequeue() (item T, ok bool) {
	return take(&q.slot, "Dequeue", func(items []T) (T, []T) { return items[0], items[1:] },
		"A kit.Queue has two dequeuers, but threads %d, %d and %d all dequeue from this one. Give each pair of threads a queue of its own.")
}

// put is the step that adds an item to a queue or a stack.
func put[T any](s *slot[[]T], method string, item T) {
	w := s.step(sched.Update)
	if sched.Tracing() {
		sched.Describe(method + "(" + sched.Show(item) + ")")
	}
	s.set(append(slices.Clip(s.get()), item))
	w.Updated(true)
}

// take is the step that removes the item that split picks. A third caller breaks the rule.
func take[T any](s *slot[[]T], method string, split func([]T) (T, []T), rule string) (item T, ok bool) {
	w := s.step(sched.Update)
	items := s.get()
	if ok = len(items) > 0; ok {
		item, items = split(items)
		s.set(items)
	}
	if sched.Tracing() && ok {
		sched.Describe(method + "() → " + sched.Show(item))
	} else if sched.Tracing() {
		sched.Describe(method + "() → empty")
	}
	sched.State[dequeuers](w).admit(sched.Caller(), rule)
	w.Updated(ok)
	return item, ok
}

// dequeuers is the side state of a queue or a stack: the callers that have taken the two roles.
type dequeuers []int

func (d *dequeuers) admit(caller int, rule string) {
	if caller == sched.NoCaller || slices.Contains(*d, caller) {
		return
	}
	if len(*d) == 2 {
		sched.Fail(failure.Rule, fmt.Sprintf(rule, (*d)[0], (*d)[1], caller))
	}
	*d = append(*d, caller)
}

// Assign23 is the twin of the kit's Assign23.
type Assign23[T any] struct{ slot slot[[3]T] }

func (a *Assign23[T]) Assign(v0, v1 T, i0, i1 int) {
	w := a.slot.step(sched.Store)
	if sched.Tracing() {
		sched.Describe(fmt.Sprintf("Assign(%s, %s, %d, %d)", sched.Show(v0), sched.Show(v1), i0, i1))
	}
	fields := a.slot.get()
	fields[i0], fields[i1] = v0, v1
	// A reader of the third field must still see what its writer had done, which Stored would forget.
	w.Updated(a.slot.replace(fields))
}

func (a *Assign23[T]) Read(i int) T {
	w := a.slot.step(sched.Load)
	if sched.Tracing() {
		sched.Describe(fmt.Sprintf("Read(%d)", i)) // in case there is no such field
	}
	value := a.slot.get()[i]
	if sched.Tracing() {
		sched.Describe(fmt.Sprintf("Read(%d) → %s", i, sched.Show(value)))
	}
	w.Loaded()
	return value
}
