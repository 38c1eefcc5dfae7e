package progress

import (
	"fmt"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/trace"
	"lockstep/internal/report"
)

// crowder lets the victim, the only writer, run undisturbed until it is waiting, and then has a
// [starver] send readers at it. The promise is broken if that call lasts too many rounds.
type crowder struct {
	starver

	waiting          bool
	passed           int // calls that the victim has ended without having to wait
	settling, wading int // steps that the readers and the victim have had before the wait
}

// doorwaySteps is far more than a writer needs to make itself known.
const doorwaySteps = 200

func (c *crowder) Pick(r *sched.Run) sched.ThreadID {
	if c.muster() && !c.onlyVictimWrites() {
		return sched.Stop
	}
	victim := c.workers[0]
	if !c.waiting {
		if t := c.approach(victim); t != nil {
			return t.ID
		}
		if !c.writes(c.Op(victim)) || victim.Position().Step == 0 {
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

// writes reports whether op takes the lock for writing.
func (c *crowder) writes(op history.Op) bool {
	return !c.shares(op) && !c.Subject.Spec.Methods[op.Method].Releases
}

func (c *crowder) onlyVictimWrites() bool {
	scripts := c.Scenario().Threads
	return slices.ContainsFunc(scripts[0], c.writes) && !slices.ContainsFunc(slices.Concat(scripts[1:]...), c.writes)
}

// approach lets readers end the calls that they are in, so that none is in the victim's way, and
// otherwise runs the victim. It returns nil once the victim is waiting, or has found no need to.
func (c *crowder) approach(victim *sched.Thread) *sched.Thread {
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

func (c *crowder) explain(rec *trace.Recorder, finding *report.Finding) {
	loop := c.victimsLoop(rec)
	finding.Title, finding.Site = "readers starve a writer", loop.Site
	finding.Message = checker.Sentence(fmt.Sprintf("%s is still waiting at %s after %.0f rounds, in each of which every thread that could took a step",
		c.Doing(rec, c.workers[0]), loop, c.promise.Bound)) +
		" Readers that came later keep getting in its way. Once a writer waits, new readers must stand back until it has had its turn."
}
