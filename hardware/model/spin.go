package model

import "lockstep/checker/sched"

// Simulating 63 cores that spin in their caches would take nearly all of a run's time and change
// nothing. So a thread whose turns are all hits, and all equally long, is parked. It wakes when its
// cache loses a line, at the very point of its loop that it would have reached by then.
//
// The loop may be counting its turns, and it cannot count the skipped ones. So no call is parked
// early on, and a parked one gets a few turns now and then.
// Such a loop still lasts longer than it should. Skipped turns count as steps, but not as
// read-modify-writes.
const (
	stepsBeforeParking = 512
	steadyTurns        = 3
	longestNap         = 20_000
)

// spin looks for a steady loop in a thread's steps.
type spin struct {
	anchor    *sched.Word // a turn lasts from one step on this word to the next
	arrived   int64       // at the anchor, last time
	steps     int         // since then
	horizon   int         // steps after which the anchor is given up, as in Brent's cycle finder
	period    int64
	turnSteps int
	turns     int // in a row with that period
}

// steady notes that the thread has come to a step on w, and reports whether it is safe to park.
func (s *spin) steady(w *sched.Word, now int64) bool {
	s.steps++
	switch {
	case w == nil:
		*s = spin{}
	case w == s.anchor:
		if period := now - s.arrived; period != s.period {
			s.period, s.turns = period, 0
		}
		s.turns++
		s.arrived, s.turnSteps, s.steps = now, s.steps, 0
		return s.turns >= steadyTurns
	case s.steps > s.horizon:
		*s = spin{anchor: w, arrived: now, horizon: 2*s.horizon + 1}
	}
	return false
}

// considerParking looks at a thread that has run up to its next step.
func (m *Machine) considerParking(c *core) {
	call := c.thread.Call()
	if m.NeverPark || !call.Open || call.Steps < stepsBeforeParking {
		return
	}
	_, w := c.thread.Next()
	c.parked = c.spin.steady(w, c.clock)
}

// disturb ends c's spin, and if c is parked skips the whole turns that it takes to reach now.
func (m *Machine) disturb(c *core, now int64) {
	if c.parked && now > c.clock {
		turns := (now - c.clock + c.spin.period - 1) / c.spin.period
		c.clock += turns * c.spin.period
		m.Probe.Skipped.Fire(Skip{c.thread, int(turns) * c.spin.turnSteps})
	}
	c.parked, c.spin = false, spin{}
}
