package sched

import "time"

// Machine gives a run a model of time other than the asynchronous one. Times are in nanoseconds.
type Machine interface {
	Now(t *Thread) int64
	// SleepUntil moves t's clock forward. The thread then takes an Idle step.
	SleepUntil(t *Thread, deadline int64)
	Yield(t *Thread)
	Work(t *Thread, nanos int)
}

// Charge counts a library call that is as slow as so many steps against the budget.
func Charge(steps int) {
	if r := current; r != nil {
		r.work += steps * workPerStep
	}
}

// Compute stands for local work that takes so long. It is not a step.
func Compute(nanos int) {
	if r := current; r != nil && r.Machine != nil {
		r.Machine.Work(running, nanos)
	}
}

// A thread that keeps reading the clock sees it run ever faster, from pollNanos up to about a
// minute a reading, so that it soon outwaits any deadline. Then it is slow for a while and starts
// over, or a loop of short timed attempts would find each one over before it had begun.
const (
	pollNanos    = 16
	maxPollShift = 32
	fastPolls    = 128
	slowPolls    = 64
)

// pace is how far a reading moves the clock, after so many in the same call.
func pace(polls int) int64 {
	if polls %= fastPolls + slowPolls; polls < fastPolls {
		return pollNanos << min(polls, maxPollShift)
	}
	return pollNanos
}

// Now reads the virtual clock, as a step. It gives nanoseconds since the run began.
func Now() int64 {
	Unprovable(timeObstacle)
	Step(Idle, nil, 0)
	if Everyday() {
		current.readEveryday()
	} else if r := current; r != nil && r.Machine == nil {
		t := running
		if r.Pace > 0 {
			r.now += r.Pace
		} else {
			r.now += pace(t.polls) + t.outwait() + r.leap()
		}
		t.polls++
		r.readings++
	}
	return Peek()
}

// LongestWait is the most time that passes at one reading of the clock. A longer patience is for ever.
const LongestWait = 400 * 24 * time.Hour

// outwait ends a patience that even the fastest pace would be slow to use up, once that pace is reached.
func (t *Thread) outwait() int64 {
	if patience := t.call.Patience; t.polls == maxPollShift+1 && time.Minute < patience && patience <= LongestWait {
		return int64(patience)
	}
	return 0
}

// leap lets one of the waits pass at an early reading of one run in four. Dice of 0 never do.
func (r *Run) leap() int64 {
	const latest = 32
	if r.readings > latest || len(r.Waits) == 0 || r.dice.seed == 0 {
		return 0
	}
	bits := mix(^uint64(r.dice.seed))
	if bits%4 != 0 || uint64(r.readings) != 1+(bits>>8)%(latest>>((bits>>16)%5)) {
		return 0
	}
	r.dice.draws++
	r.sleeps.skipped = true
	return int64(r.Waits[(bits>>32)%uint64(len(r.Waits))])
}

// SkipTo moves the virtual clock forward without a step, as if all threads had been slow.
func SkipTo(nanos int64) {
	if r := current; r != nil {
		r.now, r.sleeps.skipped = max(r.now, nanos), r.sleeps.skipped || nanos > r.now
	}
}

// Peek reads the virtual clock without a step, to work out a deadline.
func Peek() int64 {
	switch r := current; {
	case r == nil && away != nil:
		return away.run.now
	case r == nil:
		return 0
	case r.Machine != nil:
		return r.Machine.Now(running)
	default:
		return r.now
	}
}

// Lasts gives the length of a sleep or timer for which the running thread asks; see [Options.CutsShort].
func Lasts(d time.Duration) time.Duration {
	if r := current; r != nil && r.CutsShort != nil && r.CutsShort() {
		return 0
	}
	return d
}

// SleepUntil is a step after which the virtual clock reads at least deadline. Any other thread
// may be slower than any sleep is long, so a sleeper stays enabled.
func SleepUntil(deadline int64) {
	r := live()
	if r == nil {
		return
	}
	if r.Patience > 0 {
		r.sleepEveryday(deadline)
		return
	}
	if r.Machine != nil {
		r.Machine.SleepUntil(running, deadline)
	}
	Unprovable(timeObstacle)
	t := running
	t.wakes = deadline
	r.sleeps.excused++
	Step(Idle, nil, 0)
	r.endSleep(t, deadline)
}
