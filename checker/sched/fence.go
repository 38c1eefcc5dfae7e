package sched

import "slices"

// fullFence is a sequentially consistent one. What comes after it sees all that came before an earlier
// one. That is no "happens before", so it orders no plain memory, and stays out of the threads' clocks.
type fullFence struct {
	event
	number  int   // its place among the sequentially consistent steps
	earlier clock // all that happens before it, or before an earlier one
}

// keptFences is how many of a thread's are told apart. The oldest stands for all that were before it.
const keptFences = 4

// Fence is a step that gives the thread's relaxed loads before it, and its stores after it, an order.
func Fence(order Order) {
	if Step(Idle, nil, 0); !weak() {
		return
	}
	m, t := &current.weak, running
	v := m.viewOf(t)
	if order.Acquires() {
		t.clock.join(&v.pending)
	}
	if order == SeqCst {
		m.addFence(v, t)
	}
	if order.Releases() {
		v.released.join(&t.clock)
		t.clock.advance(t.ID)
	}
}

func (m *weakMemory) addFence(v *view, t *Thread) {
	m.strong++
	m.fenced.join(&t.clock)
	f := fullFence{event: t.now(), number: m.strong}
	if len(v.fences) == keptFences {
		f.earlier, v.fences[1].event = v.fences[0].earlier, v.fences[0].event
		v.fences = slices.Delete(v.fences, 0, 1)
	}
	f.earlier.join(&m.fenced)
	v.fences = append(v.fences, f)
}

// lastFenceBefore gives the latest full fence that happens before c, or nil.
func (m *weakMemory) lastFenceBefore(c *clock) (last *fullFence) {
	for _, v := range m.views {
		for i := range v.fences {
			if f := &v.fences[i]; f.before(c) && (last == nil || f.number > last.number) {
				last = f
			}
		}
	}
	return last
}
