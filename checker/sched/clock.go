package sched

// clock is a vector clock, indexed by thread. Missing entries are zero. Most runs have few threads,
// whose entries are joined without a loop or a branch.
type clock struct {
	first [fewThreads]uint32
	rest  []uint32
}

const fewThreads = 4

func (c *clock) clear() { c.first, c.rest = [fewThreads]uint32{}, c.rest[:0] }

func (c *clock) join(other *clock) {
	a, b := &c.first, &other.first
	a[0], a[1], a[2], a[3] = max(a[0], b[0]), max(a[1], b[1]), max(a[2], b[2]), max(a[3], b[3])
	if len(other.rest) > 0 {
		c.joinRest(other.rest)
	}
}

func (c *clock) joinRest(other []uint32) {
	c.grow(len(other))
	mine := c.rest[:len(other)]
	for i, tick := range other {
		mine[i] = max(mine[i], tick)
	}
}

func (c *clock) grow(rest int) {
	for len(c.rest) < rest {
		c.rest = append(c.rest, 0)
	}
}

func (c *clock) at(id ThreadID) uint32 {
	if id < fewThreads {
		return c.first[id]
	}
	if i := int(id - fewThreads); i < len(c.rest) {
		return c.rest[i]
	}
	return 0
}

func (c *clock) advance(id ThreadID) {
	if id < fewThreads {
		c.first[id]++
		return
	}
	i := int(id - fewThreads)
	c.grow(i + 1)
	c.rest[i]++
}

// Stamp carries the happens-before order from one thread to another, as a message in a channel
// does. The zero value orders nothing.
type Stamp struct{ clock clock }

// Release adds all that the running thread has done so far to the stamp.
func (s *Stamp) Release() {
	if checking {
		t := running
		s.clock.join(&t.clock)
		t.clock.advance(t.ID)
	}
}

// Acquire orders all that was released to the stamp before the running thread's next action.
func (s *Stamp) Acquire() {
	if checking {
		running.clock.join(&s.clock)
	}
}
