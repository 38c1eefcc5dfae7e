package program

import (
	"slices"
	"time"

	"lockstep/checker/sched"
)

const (
	// mostWork is where a run is cut off.
	mostWork = 40_000_000
	// timeout is go test's. It counts only after many steps, since one long sleep costs nothing.
	timeout, timeoutSteps = 10 * time.Minute, 20_000
	// A run is stuck once nothing has changed for so many times [plan.Stall].
	mostStalls = 3
)

// picker is the director, with an eye on runs that would never end or have too many threads.
type picker struct{ *Program }

func (p picker) Pick(r *sched.Run) sched.ThreadID {
	p.watch.check()
	if r.Steps() == p.stopAt && p.stopAt > 0 || p.restless() || p.isStuck() {
		p.stuck = true
		return sched.Stop
	}
	if p.scanned += len(r.Threads()); p.work() > mostWork {
		p.cutAt = sched.Here()
		return sched.Stop
	}
	if id, ok := p.crowd.pick(r); ok {
		return id
	}
	if r.Steps() < p.plan.Lead && r.Timeless() && r.Thread(r.Last()).Enabled() {
		return r.Last()
	}
	return p.director.Pick(r)
}

// work is what the run has cost so far. Each pick looks at every thread.
func (p *Program) work() int {
	const threadsPerStep = 16
	return p.run.Work() + p.scanned/threadsPerStep
}

func (p *Program) isStuck() bool {
	r := &p.run
	if p.census != nil { // Exit bounds its own waits
		return false
	}
	if r.CountedAt() > p.changedAt {
		p.changedAt, p.stalls = r.CountedAt(), 0
	}
	if r.Steps()-p.changedAt > (p.stalls+1)*p.plan.Stall {
		p.stalls++
		r.Rush() // a sleeper may yet end the wait
	}
	return p.stalls >= mostStalls || r.Patience > 0 && r.Elapsed() > timeout && r.Steps()-p.ownStepAt > timeoutSteps
}

// crowd holds back a thread that starts goroutines by the hundred, so that the earlier ones can end.
type crowd struct {
	starter sched.ThreadID
	owed    int // steps, to the others
}

const crowded, stepsPerStart = 128, 64

func (c *crowd) started(r *sched.Run, starter *sched.Thread) {
	if len(r.Threads()) > crowded {
		c.starter, c.owed = starter.ID, c.owed+stepsPerStart
	}
}

func (c *crowd) pick(r *sched.Run) (id sched.ThreadID, ok bool) {
	awake := r.Awake()
	if c.owed == 0 || len(awake) <= crowded {
		c.owed = 0
		return 0, false
	}
	c.owed--
	if r.Last() != c.starter && r.Thread(r.Last()).Awake() {
		return r.Last(), true
	}
	return awake[slices.IndexFunc(awake, func(id sched.ThreadID) bool { return id != c.starter })], true
}
