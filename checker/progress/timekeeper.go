package progress

import (
	"fmt"
	"slices"
	"time"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/internal/trace"
	"lockstep/checker/sched"
)

// timekeeper freezes all but the victim, and times its calls on a steady clock. The promise is
// broken if one with a patience takes too many steps, lasts too long, or sleeps through its wait.
type timekeeper struct {
	contest

	arrived, arriving int // rivals that have had their go, and the steps of the next one's
	timing            bool

	call     int // the victim's calls before the one that is being timed
	op       history.Op
	patience time.Duration
	timed    bool
	steps    int

	now, elapsed, jump time.Duration // jump is how far the latest step moved the clock
}

const (
	// A patience lasts for so many readings of the clock, which is few enough for a loop that
	// reads it only now and then. minPace serves a solution that counts whole milliseconds.
	readingsPerPatience = 8
	minPace             = 2 * time.Millisecond
)

// manyWaiters are large enough to take up every place in a lock that has room for only so many waiters.
var manyWaiters = slices.Concat(finite, []checker.Shape{{Threads: 8, Calls: 3}, {Threads: 40, Calls: 3}})

// loners leave nobody to freeze, for an object whose calls may wait for one that has engaged them.
var loners = []checker.Shape{{Threads: 1, Calls: 1}, {Threads: 1, Calls: 3}}

// patienceOf gives the patience of the call that th is in, if it has one.
func (t *trial) patienceOf(th *sched.Thread) (patience time.Duration, timed bool) {
	return t.Target.Spec.Patience(t.runner.Op(th))
}

func (k *timekeeper) Pick(*sched.Run) sched.ThreadID {
	if k.muster() && k.draw(2) == 0 {
		k.arrived = len(k.workers) // they are frozen where the prefix has left them
	}
	if rival := k.pileUp(); rival != nil {
		return rival.ID
	}
	victim, now := k.workers[0], time.Duration(sched.Peek())
	k.now, k.jump, k.elapsed = now, now-k.now, k.elapsed+now-k.now
	if k.breach = k.timed && (k.late() || k.overslept()); k.breach || victim.Done() {
		return sched.Stop
	}
	if !k.timing || victim.Position().Call > k.call {
		k.begin(victim)
	}
	k.runner.Pace = int64(k.pace())
	if !victim.Enabled() || k.idledOut() {
		k.breach = k.timed
		return sched.Stop
	}
	if kind, _ := victim.Next(); kind != sched.Idle || !k.timed {
		k.steps++
	}
	if k.timed && k.exceeds(k.steps, 0) || !k.timed && k.steps > excused {
		return sched.Stop
	}
	return victim.ID
}

// pileUp gives each rival a go, until it holds the lock or has had time to settle into waiting.
func (k *timekeeper) pileUp() *sched.Thread {
	const settlingSteps = 40
	for ; k.arrived+1 < len(k.workers); k.arrived, k.arriving = k.arrived+1, 0 {
		t := k.workers[k.arrived+1]
		if t.Enabled() && k.arriving < settlingSteps && !k.Target.Spec.Methods[t.Call().Method].Releases {
			k.arriving++
			return t
		}
	}
	return nil
}

func (k *timekeeper) begin(victim *sched.Thread) {
	k.timing = true
	k.call, k.op, k.steps, k.elapsed = victim.Position().Call, k.runner.Op(victim), 0, 0
	k.patience, k.timed = k.patienceOf(victim)
	k.timed = k.timed && k.bound(victim) && k.patience <= sched.LongestWait
}

// pace keeps the first readings slow, so that a call comes to its wait with all its patience left.
func (k *timekeeper) pace() time.Duration {
	if !k.timed || k.elapsed < readingsPerPatience*minPace {
		return minPace
	}
	return max(k.patience/readingsPerPatience, minPace)
}

func (k *timekeeper) allowed() time.Duration { return 3*k.patience + checker.PatienceSlack }
func (k *timekeeper) late() bool             { return k.elapsed > k.allowed() }
func (k *timekeeper) overslept() bool        { return k.jump > k.patience/2+checker.PatienceSlack }

func (k *timekeeper) explain(rec *trace.Recorder, finding *failure.Failure) {
	story := ""
	for _, t := range k.workers[1:] {
		if !t.Done() && t.Position() != (sched.Position{}) {
			rec.Halted(t, "frozen here")
			story = "with the other threads frozen, "
		}
	}
	story += fmt.Sprintf("thread %d's %s ", k.op.Thread, k.Target.Spec.FormatOp(k.op))
	lesson := "Every loop in which it can wait for another thread must look at the clock, and end when the patience is over."
	finding.Title = "does not give up in time"
	switch victim := k.workers[0]; {
	case k.overslept():
		finding.Title, finding.Site = "sleeps through its patience", k.blame(rec)
		story += fmt.Sprintf("sleeps for %v at a stretch", k.jump)
		lesson = "It must notice soon when the wait is over, and when its patience is, so keep each sleep short."
	case k.late():
		finding.Site = k.blame(rec)
		story += fmt.Sprintf("has lasted %v by the clock, and the promise allows %v", k.elapsed, k.allowed())
	case victim.Enabled():
		loop := rec.Loops(victim)[victim]
		finding.Site = loop.Site
		story += fmt.Sprintf("goes round the loop at %s, and does not end within %.0f steps", loop, k.Promise.Bound)
	default:
		finding.Site = rec.Halted(victim, "blocked")
		story += "blocks at " + finding.Brief()
	}
	finding.Message = failure.Sentence(story) + " " + lesson
}

// blame marks the call that was timed, which may have returned since.
func (k *timekeeper) blame(rec *trace.Recorder) failure.Site {
	victim := k.workers[0]
	if victim.Position().Call == k.call && !k.overslept() {
		return rec.Halted(victim, fmt.Sprintf("still here after %v", k.elapsed))
	}
	for i, c := range slices.Backward(k.runner.History().Calls) {
		if c.Op == k.op {
			return rec.BlameCalls(k.runner.History(), []int{i})
		}
	}
	return failure.Site{}
}
