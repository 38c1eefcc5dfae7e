package progress

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
)

// usher schedules one run of an [AtRest] promise. It starts a burst of calls, lets everybody come to
// rest, looks at who is waiting, and begins again. The solution's own goroutines may always run.
type usher struct {
	*restTrial
	random *rand.Rand
	guests []*guest // by script
	idle   []*guest // between two calls, the longest first

	// Its habits last for the run, since starving a call takes the same trick again and again.
	burst       int  // calls between two rests; 0 means any few
	oneByOne    bool // each call of a burst runs while all others stand still, so it can beat those who were woken
	interrupts  bool // and may be stopped early
	slow        int  // the script that moves only when no other can
	freezeAfter int  // so many of its steps

	toStart     int    // calls of this burst
	alone       *guest // the only one to move, if set
	aloneFor    int    // steps
	slowWaits   bool
	quiet, most int // steps since anything began or ended, and the most threads that shared them
	returned    int
	movers      []sched.ThreadID

	wronged *guest
}

type guest struct {
	*sched.Thread
	script []history.Op
	call   int // the latest that it was told to start
	since  int // see [Waiter]; 0 before a rest
	steps  int
}

func (g *guest) busy() bool     { return !g.Done() && g.Position().Call <= g.call }
func (g *guest) op() history.Op { return g.script[g.Position().Call%len(g.script)] }

func newUsher(t *restTrial, plan checker.Plan) *usher {
	r := rand.New(rand.NewPCG(uint64(plan.Dice), 0))
	return &usher{
		restTrial: t, random: r, burst: r.IntN(4), oneByOne: r.IntN(3) > 0, interrupts: r.IntN(3) == 0,
		slow: r.IntN(max(len(plan.Threads), 1)), freezeAfter: 1 + r.IntN(4<<r.IntN(4)),
	}
}

func (u *usher) Pick(r *sched.Run) sched.ThreadID {
	const longestRun = 3_000_000 // work, after which it proves nothing
	u.seat()
	for r.Work() < longestRun {
		if id := u.move(); id != sched.Stop {
			return id
		}
		if u.quiet, u.most = 0, 0; !u.goOn() {
			break
		}
	}
	return sched.Stop
}

// seat finds the workers, once there are any.
func (u *usher) seat() {
	scripts := u.runner.Scenario().Threads
	if len(u.guests) == len(scripts) {
		return
	}
	for _, t := range u.runner.Threads() {
		if t.Role == sched.Worker && u.guestOf(t) == nil {
			u.guests = append(u.guests, &guest{Thread: t, script: scripts[len(u.guests)], call: -1})
		}
	}
}

func (u *usher) guestOf(t *sched.Thread) *guest {
	i, found := slices.BinarySearchFunc(u.guests, t.ID, func(g *guest, id sched.ThreadID) int { return int(g.ID - id) })
	if !found {
		return nil
	}
	return u.guests[i]
}

func (u *usher) frozen(g *guest) bool {
	return u.rule.Freezes && g == u.guests[u.slow] && g.steps >= u.freezeAfter
}

func (u *usher) mayMove(g *guest) bool {
	switch {
	case !g.busy() || u.frozen(g):
		return false
	case u.alone != nil:
		return g == u.alone && g.steps < u.aloneFor
	default:
		return !u.slowWaits || g != u.guests[u.slow]
	}
}

// move picks one of those who may move. It gives Stop once all are blocked, or have spun for too long.
func (u *usher) move() sched.ThreadID {
	u.movers = u.movers[:0]
	for _, id := range u.runner.Enabled() {
		if g := u.guestOf(u.runner.Thread(id)); g == nil || u.mayMove(g) {
			u.movers = append(u.movers, id)
		}
	}
	if calls := len(u.runner.History().Calls); calls > u.returned {
		u.returned, u.quiet = calls, 0
	}
	if u.quiet, u.most = u.quiet+1, max(u.most, len(u.movers)); len(u.movers) == 0 || u.quiet > u.patience() {
		return sched.Stop
	}
	id := u.movers[0]
	if len(u.movers) > 1 { // only a traced run asks about a thread that is alone, and it must go the same way
		id = u.movers[u.random.IntN(len(u.movers))]
	}
	if g := u.guestOf(u.runner.Thread(id)); g != nil {
		g.steps++
	}
	return id
}

const shortSpin = 200 // steps

// patience is how long the movers may spin. Only a rest is judged, so on the way there a little will do.
func (u *usher) patience() int {
	switch {
	case u.slowWaits:
		return shortSpin * u.most
	case u.rule.Counts:
		return usualSpin * u.most
	default:
		return int(u.Promise.Bound) * u.most
	}
}

// droning picks the middle of a long spin, which a trace can do without.
func (u *usher) droning(bool) bool {
	margin := shortSpin * u.most / 4
	return margin < u.quiet && u.quiet < u.patience()-margin
}

// goOn lets more threads move, and reports whether the run should continue.
func (u *usher) goOn() bool {
	for _, g := range u.guests {
		if !g.Done() && !g.busy() && !u.frozen(g) && !slices.Contains(u.idle, g) {
			u.idle = append(u.idle, g)
		}
	}
	switch {
	case u.toStart > 0 && len(u.idle) > 0:
		for u.start(); !u.oneByOne && u.toStart > 0 && len(u.idle) > 0; {
			u.start()
		}
	case u.alone != nil:
		u.alone, u.toStart = nil, 0
	case u.slowWaits:
		u.slowWaits, u.toStart = false, 0
	default:
		if u.inspect(); u.wronged != nil || len(u.idle) == 0 || u.seenEnough() {
			return false
		}
		if u.toStart = u.burst; u.burst == 0 {
			u.toStart = 1 + u.random.IntN(4)
		}
	}
	return true
}

func (u *usher) start() {
	i := u.random.IntN(len(u.idle))
	if u.rule.Next != nil {
		ready := make([]history.Op, len(u.idle))
		for at, g := range u.idle {
			ready[at] = g.op()
		}
		i = u.rule.Next(u.random, ready)
	}
	g := u.idle[i]
	u.idle, u.toStart, u.slowWaits = slices.Delete(u.idle, i, i+1), u.toStart-1, true
	if g.call, g.since = g.Position().Call, 0; u.oneByOne {
		u.alone, u.aloneFor = g, g.steps+shortSpin
		if u.interrupts {
			u.aloneFor = g.steps + 1 + u.random.IntN(12)
		}
	}
}

// seenEnough ends an endless scenario, unless a call has been waiting since early in it.
func (u *usher) seenEnough() bool {
	const early = 60 // calls
	calls := u.runner.History().Calls
	return u.runner.Scenario().Endless && len(calls) > early &&
		!slices.ContainsFunc(u.guests, func(g *guest) bool { return g.busy() && !u.frozen(g) && g.since <= calls[early].End })
}

// inspect shows the family a rest.
func (u *usher) inspect() {
	rest := Rest{History: u.runner.History(), Spec: u.Target.Spec, Bound: u.Promise.Bound}
	for len(rest.Calls) > 0 && rest.Calls[len(rest.Calls)-1].Pending() {
		rest.Calls = rest.Calls[:len(rest.Calls)-1]
	}
	var waiting []*guest
	for _, g := range u.guests {
		if !g.busy() || u.frozen(g) {
			continue
		}
		if g.since == 0 {
			g.since = u.runner.Time()
		}
		waiting, rest.Waiting = append(waiting, g), append(rest.Waiting, Waiter{g.op(), g.since})
	}
	if u.shown != nil && u.rule.Counts {
		const shortBound = 4
		rest.Bound = min(rest.Bound, shortBound)
	}
	for i, w := range rest.Waiting {
		if !u.Binds(w.Method) || u.shown != nil && w != u.shown.Waiter {
			continue
		}
		// One that spins is likelier to show the cause than one that sleeps.
		if why := u.rule.Wronged(rest, w); why != "" && (u.wronged == nil || !u.wronged.Enabled() && waiting[i].Enabled()) {
			u.wronged, u.latest = waiting[i], grievance{w, why}
		}
	}
}

func (u *usher) broken() bool { return u.wronged != nil }

func (u *usher) explain(rec *checker.Recorder, finding *failure.Failure) {
	var spinning []*sched.Thread
	story := u.runner.Doing(rec, u.wronged.Thread)
	for _, g := range u.guests {
		if g.busy() && u.frozen(g) {
			story = fmt.Sprintf("with %s frozen at %s, %s", u.runner.Doing(rec, g.Thread), rec.Halted(g.Thread, "frozen here").Brief(), story)
		} else if g.busy() && g.Enabled() {
			spinning = append(spinning, g.Thread)
		}
	}
	if loop, spins := rec.Loops(spinning...)[u.wronged.Thread]; spins {
		finding.Site = loop.Site
	} else {
		finding.Site = rec.Halted(u.wronged.Thread, "still waiting here")
	}
	finding.Message = failure.Sentence(fmt.Sprintf("%s is still waiting at %s, although %s", story, finding.Brief(), u.shown.why)) + " " + u.rule.Advice
	if u.rule.Counts {
		finding.Message += " The trace shows only how that starts."
	}
}
