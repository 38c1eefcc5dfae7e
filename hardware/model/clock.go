package model

import (
	"math"
	"slices"

	"lockstep/checker/sched"
)

// endOfTime keeps clocks from overflowing after sleeps that were meant to be for ever.
const endOfTime = 3 << 61

// Now reads t's clock, in nanoseconds since the run began. A thread cannot see that its pauses
// are stretched, so one that waits by watching the clock waits longer too.
func (m *Machine) Now(t *sched.Thread) int64 {
	c := m.core(t)
	m.catchUp(c)
	return min(c.clock-c.stretched, math.MaxInt64/m.Haste) * m.Haste
}

// SleepUntil moves t's clock to just past the deadline. A sleep that is already over is free.
func (m *Machine) SleepUntil(t *sched.Thread, deadline int64) {
	if nanos := deadline - m.Now(t); nanos > 0 {
		m.wait(m.core(t), nanos/m.Haste+sleepNanos)
	}
}

// Yield charges t for a call of runtime.Gosched. The thread keeps its core.
func (m *Machine) Yield(t *sched.Thread) { m.wait(m.core(t), yieldNanos) }

// Work charges t for time that it spends away from shared memory.
func (m *Machine) Work(t *sched.Thread, nanos int) { m.core(t).clock += int64(nanos) }

// idle charges c for a step that touches no memory, such as reading the time.
func (m *Machine) idle(c *core) {
	const pollsPerDoubling, maxDoublings = 2, 24
	nanos := int64(clockNanos)
	if m.Ideal {
		nanos <<= min(c.polls/pollsPerDoubling, maxDoublings)
		c.polls++
	}
	m.wait(c, nanos)
}

// wait is a pause in which c looks at nothing. An ideal machine cuts a long one short, unknown to
// the thread: or else all threads but one would soon be asleep, and that one would meet nobody.
func (m *Machine) wait(c *core, nanos int64) {
	if m.Ideal && c.thread.Call().Open {
		nanos = min(nanos, max(endOfTime-(c.clock-c.stretched), 0))
		spent := min(nanos, idealWait-c.paused)
		c.paused, c.stretched = c.paused+spent, c.stretched-(nanos-spent)
		nanos = spent
	}
	m.pause(c, nanos)
}

// catchUp charges c for the loops that its thread has run since the last time.
func (m *Machine) catchUp(c *core) {
	ticks := c.thread.Ticks()
	m.pause(c, int64(ticks-c.ticks)*tickNanos)
	c.ticks = ticks
}

func (m *Machine) pause(c *core, nanos int64) {
	nanos = min(nanos, max(endOfTime-c.clock, 0))
	c.clock += nanos
	if call := c.thread.Call(); m.Stretch > 1 && call.Open && !slices.Contains(m.Unstretched, call.Method) {
		brief := min(nanos, briefPause-c.paused)
		c.paused += brief
		extra := min(nanos-brief, max(endOfTime-c.clock, 0)/m.Stretch) * (m.Stretch - 1)
		c.clock, c.stretched = c.clock+extra, c.stretched+extra
	}
}
