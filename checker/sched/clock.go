package sched

// clock is a vector clock, indexed by thread. Missing entries are zero.
type clock []uint32

func (c *clock) grow(length int) {
	for len(*c) < length {
		*c = append(*c, 0)
	}
}

func (c *clock) join(other clock) {
	mine := *c
	shared := min(len(mine), len(other))
	for i, tick := range other[:shared] {
		mine[i] = max(mine[i], tick)
	}
	if shared < len(other) {
		*c = append(*c, other[shared:]...)
	}
}

func (c clock) at(id ThreadID) uint32 {
	if int(id) < len(c) {
		return c[id]
	}
	return 0
}

// Stamp carries the happens-before order from one thread to another, as a message in a channel
// does. The zero value orders nothing.
type Stamp struct{ clock clock }

// Release adds all that the running thread has done so far to the stamp.
func (s *Stamp) Release() {
	if current != nil && current.checking {
		t := running
		s.clock.join(t.clock)
		t.clock[t.ID]++
	}
}

// Acquire orders all that was released to the stamp before the running thread's next action.
func (s *Stamp) Acquire() {
	if len(s.clock) > 0 && running != nil {
		running.clock.join(s.clock)
	}
}
