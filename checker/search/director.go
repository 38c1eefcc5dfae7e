// Package search holds the strategies that choose schedules, and the [Director] that runs one.
package search

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"lockstep/checker/sched"
)

// Strategy chooses the schedules of a series of runs of one scenario.
type Strategy interface {
	// Begin prepares the next run; false ends the series.
	Begin() bool
	// Pick returns an enabled thread, or Done. At least one thread is awake.
	Pick(r *sched.Run) sched.ThreadID
}

// Done is what a strategy returns when it has no more to say in this run.
const Done = sched.Stop

// Turn lets one thread run until it reaches a position. Positions are absolute, so a schedule
// stays meaningful when a turn is dropped or a call grows longer.
type Turn struct {
	Thread sched.ThreadID
	Until  sched.Position
}

// Limit is how long a run may go on without any call ending. Long local loops count as work.
type Limit struct{ Steps, Work int }

// Plus returns a limit that is longer by some steps.
func (p Limit) Plus(steps int) Limit { return Limit{p.Steps + steps, p.Work + 8*steps} }

// Exceeded reports whether r has gone on for longer than that.
func (p Limit) Exceeded(r *sched.Run) bool { return r.Quiet() > p.Steps || r.QuietWork() > p.Work }

// Director is the picker of one run. It follows a strategy, records its turns, and steps in
// whenever the strategy would let a spinner keep the others from running for ever.
type Director struct {
	Strategy Strategy
	// Hold is how many steps the strategy may spend without a call ending.
	Hold int
	// Limit stops the run.
	Limit Limit
	// Finale, if set, takes over for good once the strategy is done.
	Finale sched.Picker

	turns   []Turn
	mover   *sched.Thread // whose turn, the last one, is still going on
	done    bool
	stirrer stirrer
}

// Reset readies the director for a new run.
func (d *Director) Reset() {
	d.turns, d.mover, d.done, d.stirrer = d.turns[:0], nil, false, stirrer{}
}

// Pick implements [sched.Picker].
func (d *Director) Pick(r *sched.Run) sched.ThreadID {
	if d.done || d.Limit.Exceeded(r) || onlyMain(r) || d.mustStir(r) {
		return d.stepIn(r)
	}
	id := d.Strategy.Pick(r)
	if id == Done {
		d.done = true
		return d.stepIn(r)
	}
	if d.mover == nil || d.mover.ID != id {
		d.beginTurn(r.Thread(id))
	}
	return id
}

// stepIn makes the choices that are not the strategy's.
func (d *Director) stepIn(r *sched.Run) sched.ThreadID {
	d.endTurn()
	switch {
	case d.done && d.Finale != nil:
		return d.Finale.Pick(r)
	case d.Limit.Exceeded(r):
		return sched.Stop
	case onlyMain(r):
		return 0
	case d.mustStir(r):
		return d.stirrer.pick(r)
	default:
		return carryOn(r)
	}
}

func (d *Director) mustStir(r *sched.Run) bool { return len(r.Awake()) == 0 || r.Quiet() > d.Hold }

func onlyMain(r *sched.Run) bool {
	enabled := r.Enabled()
	return enabled[len(enabled)-1] == 0
}

func (d *Director) beginTurn(t *sched.Thread) {
	d.endTurn()
	if len(d.turns) == 0 || d.turns[len(d.turns)-1].Thread != t.ID {
		d.turns = append(d.turns, Turn{Thread: t.ID})
	}
	d.mover = t
}

func (d *Director) endTurn() {
	if d.mover != nil {
		d.turns[len(d.turns)-1].Until, d.mover = d.mover.Position(), nil
	}
}

// Turns are the strategy's choices in the latest run. The director's own need no record, since
// it makes them again. The slice is valid until the next run.
func (d *Director) Turns() []Turn {
	d.endTurn()
	return d.turns
}

// forEver is a position that no thread reaches.
var forEver = sched.Position{Call: math.MaxInt}

// carryOn is the schedule with the fewest switches: go on with the last thread, else the next.
func carryOn(r *sched.Run) sched.ThreadID {
	r.Keep(forEver)
	awake := r.Awake()
	for _, id := range awake {
		if id >= r.Last() {
			return id
		}
	}
	return awake[0]
}

// stirrer runs threads that seem stuck in random bursts, which grow until each thread has been
// alone for long. That frees a loop that counts its turns, and a livelock too.
type stirrer struct {
	source rand.PCG // always from the same seed
	thread sched.ThreadID
	left   uint64
}

func (s *stirrer) pick(r *sched.Run) sched.ThreadID {
	if s.left == 0 || !r.Thread(s.thread).Enabled() {
		enabled := r.Enabled()
		s.thread = enabled[s.source.Uint64()%uint64(len(enabled))]
		s.left = s.burst(r.Quiet())
	}
	s.left--
	return s.thread
}

// burst puts many short bursts between the long ones. A thread that polls under a lock lets go of
// it for a single step, and a few hundred switches may all miss that moment.
func (s *stirrer) burst(quiet int) uint64 {
	const longWait, shortPerLong, short = 1024, 64, 3
	if quiet > longWait && s.source.Uint64()%shortPerLong != 0 {
		return 1 + s.source.Uint64()%short
	}
	return 1 << (s.source.Uint64() % uint64(max(bits.Len(uint(quiet))-2, 1)))
}

// Worker returns the index-th worker of a run, or nil if there is none.
func Worker(r *sched.Run, index int) *sched.Thread {
	for _, t := range r.Threads() {
		if t.Role == sched.Worker {
			if index == 0 {
				return t
			}
			index--
		}
	}
	return nil
}
