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

func (q *Queue[T]) Enqueue(item T) {
	w := q.slot.step(sched.Update)
	if sched.Tracing() {
		sched.Describe("Enqueue(" + sched.Show(item) + ")")
	}
	q.slot.set(append(slices.Clip(q.slot.get()), item))
	w.Updated(true)
}

func (q *Queue[T]) Dequeue() (item T, ok bool) {
	w := q.slot.step(sched.Update)
	items := q.slot.get()
	if ok = len(items) > 0; ok {
		item = items[0]
		q.slot.set(items[1:])
	}
	if sched.Tracing() && ok {
		sched.Describe("Dequeue() → " + sched.Show(item))
	} else {
		sched.Describe("Dequeue() → empty")
	}
	sched.State[dequeuers](w).admit(sched.Caller())
	w.Updated(ok)
	return item, ok
}

// dequeuers is a queue's side state: the callers that have taken the two roles.
type dequeuers []int

func (d *dequeuers) admit(caller int) {
	if caller == sched.NoCaller || slices.Contains(*d, caller) {
		return
	}
	if len(*d) == 2 {
		sched.Fail(failure.Rule, fmt.Sprintf("A kit.Queue has two dequeuers, but threads %d, %d and %d all dequeue from this one. "+
			"Give each pair of threads a queue of its own.", (*d)[0], (*d)[1], caller))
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
