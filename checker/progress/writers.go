package progress

import (
	"lockstep/checker/failure"
	"lockstep/checker/internal/trace"
	"lockstep/checker/sched"
)

// writerStarver lets the other writers that have begun finish, and the victim run undisturbed until it
// waits as a writer. Then a [starver] sends readers at it. The promise is broken if that call lasts
// too many rounds.
type writerStarver struct {
	starver

	waiting bool
	// Steps before the wait: while other writers were about, by readers since then, and by the
	// victim in its latest call.
	clearing, settling, wading int
	passed                     int // calls that the victim has ended without having to wait
}

// doorwaySteps is far more than a writer needs to make itself known.
const doorwaySteps = 200

func (c *writerStarver) Pick(r *sched.Run) sched.ThreadID {
	c.muster()
	victim := c.workers[0]
	if !c.waiting && c.anyAt(writing, 1) {
		t := c.drawWorker(func(s stage) bool { return s != away })
		if c.clearing++; t == nil || c.clearing > excused {
			return sched.Stop
		}
		return t.ID
	}
	if !c.waiting {
		if t := c.approach(victim); t != nil {
			return t.ID
		}
		if c.stageOf(0) != writing || victim.Position().Call%period != 0 {
			return sched.Stop
		}
		c.waiting = true
		c.start()
	}
	if victim.Position().Call > c.call {
		return sched.Stop
	}
	return c.starver.Pick(r)
}

// approach lets readers end the calls that they are in, so that none is in the victim's way, and
// otherwise runs the victim. It returns nil once the victim is waiting, or has found no need to.
func (c *writerStarver) approach(victim *sched.Thread) *sched.Thread {
	for _, t := range c.workers[1:] {
		if t.Awake() && t.Position().Step > 0 && c.settling < doorwaySteps {
			c.settling++
			return t
		}
	}
	if call := victim.Position().Call; call > c.call {
		if c.passed++; c.passed > 2*period {
			return nil
		}
		c.call, c.wading = call, 0
	}
	if !victim.Enabled() || c.wading >= doorwaySteps || c.idledOut() {
		return nil
	}
	if kind, _ := victim.Next(); kind != sched.Idle {
		c.wading++
	}
	return victim
}

func (c *writerStarver) explain(rec *trace.Recorder, finding *failure.Failure) {
	c.stillWaiting(rec, finding, c.at(away)...)
	finding.Title = "readers starve a writer"
	finding.Message += " Readers that came later keep getting in its way. Once a writer waits, new readers must stand back until it has had its turn."
}
