package progress

import (
	"fmt"
	"slices"

	"lockstep/checker/failure"
	"lockstep/checker/internal/trace"
	"lockstep/checker/sched"
)

// outrunner lets rivals get whole calls in between the victim's steps, for ever. The promise is
// broken if one call of the victim's takes too many steps of its own.
type outrunner struct {
	contest

	stride     int  // victim's steps between two goes of the rivals
	onlyWrites bool // rivals go only before the victim's writes
	byWrites   bool // the stride counts only writes, and rivals go just after one
	calls      int  // that a rival completes in a go
	overshoot  int  // steps that it then takes into its next call

	quota    int // victim's calls when the adversary gives up
	lastCall int // the run's work after which it gives up between two calls
	taken    int // victim's steps since the rivals' last go
	rival    int // index of the one that is going, or that went last
	until    sched.Position
	left     int // steps for this go; 0 if it is the victim's turn
	writes   int // of the victim's call, when last looked at
	// Calls begun before that call's first write, and before its latest.
	beforeFirst, beforeLatest int
}

const (
	// A rival that cannot end its call in so many steps is waiting for the victim.
	rivalSteps   = 3_000
	longestTrace = 100_000 // steps
	// stepsPerEarlierCall is how much the bound grows with each earlier call.
	stepsPerEarlierCall = 50
	// After so much work the victim begins no more calls. If each replays a log that the rivals
	// lengthen at its every step, each costs several times as much as all those before it.
	lastCallWork = 300_000
)

func (o *outrunner) start() {
	o.stride, o.onlyWrites = 1+o.draw(2)*o.draw(4), o.draw(3) == 0
	o.calls, o.overshoot = 1+o.draw(2)*o.draw(3), o.draw(2)*o.draw(6)
	// A victim that works for others starves only if they come back once per turn of its loop, when
	// it has just finished their work.
	if o.byWrites = o.draw(4) == 0; o.byWrites {
		o.stride, o.onlyWrites, o.calls, o.overshoot = 1+o.draw(6), false, 1, 1+o.draw(3)
		o.taken = o.draw(o.stride)
	}
	o.quota = o.workers[0].Position().Call + len(o.runner.Scenario().Threads[0]) + 1
	o.lastCall = o.runner.Work() + lastCallWork
	o.beforeFirst, o.beforeLatest = o.callsBegun(), o.callsBegun()
}

func (o *outrunner) callsBegun() int { return len(o.runner.History().Calls) + len(o.workers) }

// earlierCalls counts those begun before the victim's first write or, until it writes, its first read.
// While it only reads, it may also go through all that came before its latest write, as in replaying
// a log. That earns it nothing if it writes again, so a call that starves still exceeds the bound.
func (o *outrunner) earlierCalls(call *sched.CallState) int {
	if call.Steps > 0 && call.Writes == o.writes {
		return o.beforeLatest
	}
	if o.beforeLatest = o.callsBegun(); call.Steps == 0 || o.writes == 0 {
		o.beforeFirst = o.beforeLatest
	}
	o.writes = call.Writes
	return o.beforeFirst
}

func (o *outrunner) Pick(*sched.Run) sched.ThreadID {
	if o.muster() {
		o.start()
	}
	victim := o.workers[0]
	call := victim.Call()
	if victim.Position().Call >= o.quota || !victim.Enabled() || o.idledOut() {
		return sched.Stop
	}
	if victim.Position().Step == 0 && o.runner.Work() > o.lastCall {
		return sched.Stop
	}
	if o.limit < int(o.Promise.Bound) && o.runner.Steps() > longestTrace {
		o.breach = true // a short limit decides nothing, and this is all that a trace can use
		return sched.Stop
	}
	earlier := o.earlierCalls(call)
	if bound := o.bound(victim); bound && o.exceeds(call.Steps, stepsPerEarlierCall*earlier) || !bound && call.Steps > excused {
		return sched.Stop
	}

	kind, _ := victim.Next()
	if o.taken >= o.stride && (kind.Writes() || !o.onlyWrites) && len(o.workers) > 1 {
		o.taken, o.left, o.rival = 0, rivalSteps, 1+o.rival%(len(o.workers)-1)
		o.until = sched.Position{Call: o.workers[o.rival].Position().Call + o.calls, Step: o.overshoot}
	}
	if rival := o.workers[o.rival]; o.left > 0 && rival.Enabled() && rival.Position().Before(o.until) {
		o.left--
		return rival.ID
	}
	if o.left = 0; kind.Writes() || kind != sched.Idle && !o.byWrites {
		o.taken++
	}
	return victim.ID
}

func (o *outrunner) explain(rec *trace.Recorder, finding *failure.Failure) {
	loop := o.victimsLoop(rec)
	finding.Site = loop.Site
	finding.Message = failure.Sentence(fmt.Sprintf("%s goes round the loop at %s for more than %.0f steps of its own, while the others complete call after call",
		o.runner.Doing(rec, o.workers[0]), loop, o.Promise.Bound)) +
		" A wait-free call must end within a bound on its own steps, however often its rivals get in first."
	if o.runner.Loaded && o.runner.Drew() {
		finding.Message += " That holds however the random numbers fall, and here they fell the same way in every turn."
	}
}

// victimsLoop annotates a run in which the victim never gets anywhere. Resting threads play no part.
func (c *contest) victimsLoop(rec *trace.Recorder, resting ...*sched.Thread) trace.Loop {
	var moving []*sched.Thread
	for _, t := range c.workers {
		switch {
		case t.Done() || slices.Contains(resting, t):
		case t.Call().LastStep > c.runner.Time()/2 || t.Call().Start == 0 && t.Position().Call > 0:
			moving = append(moving, t)
		case t.Call().Start > 0:
			rec.Halted(t, "gets no further")
		}
	}
	if loop, spins := rec.Loops(moving...)[c.workers[0]]; spins {
		return loop
	}
	return trace.LoopAt(rec.Waiting(c.workers[0]))
}
