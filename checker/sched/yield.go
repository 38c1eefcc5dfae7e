package sched

// One yield promises nothing, but everyday tests count on a series of them to let the others run.

// yields is a thread's count of them.
type yields struct {
	all, running int // the latter with no step between them
	at           int // its position at the latest
}

// yielders is a run's account of the threads that are giving way.
type yielders struct {
	any   bool
	round int // ends when nobody else is awake
}

// giveWay makes t wait for a while, if it has yielded often.
func (r *Run) giveWay(t *Thread) {
	const series, often, steps = 8, 64, 200
	y := &t.yields
	if y.at != t.position.Step {
		y.at, y.running = t.position.Step, 0
	}
	y.all++
	if y.running++; y.running < series && y.all%often != 0 || r.inTurn {
		return
	}
	Step(Idle, nil, 0)
	until, round := r.steps+steps, r.yielders.round
	r.yielders.any = true
	AwaitFor(Time, func() bool { return r.steps >= until || r.yielders.round != round })
}

func (r *Run) releaseYielders() {
	if r.yielders.any && len(r.awake) == 0 {
		r.yielders = yielders{round: r.yielders.round + 1}
		r.refresh()
	}
}
