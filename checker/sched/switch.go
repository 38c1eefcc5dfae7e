package sched

// pause returns when t, the running thread, is picked. The decision is made on t's own stack, so
// a thread that goes on costs no coroutine switch.
func (r *Run) pause(t *Thread) {
	if s := r.handOver(t); s != nil {
		s.swap()
	}
	live()
}

// handOver gives the seat with which t must swap, or nil if it goes on or the run is over.
func (r *Run) handOver(t *Thread) *seat {
	var next *Thread
	if r.stale {
		next = r.upNext()
	} else if id := r.pick(); id != t.ID {
		next = r.picked(id)
	}
	if next == t || next == nil {
		return nil
	}
	t.seat = wake(next)
	return t.seat
}

// upNext gives a new thread, which runs up to its first step without a decision, or else the
// picker's choice. It returns nil if the run is over instead.
func (r *Run) upNext() *Thread {
	if r.over {
		return nil
	}
	if len(r.unborn) > 0 {
		t := r.unborn[0]
		r.unborn = r.unborn[:copy(r.unborn, r.unborn[1:])]
		return t
	}
	if r.stale && r.Program {
		if r.refreshProgram(); r.over || len(r.unborn) > 0 {
			return r.upNext()
		}
	} else if r.stale {
		r.refresh()
	}
	if len(r.enabled) == 0 {
		r.end(Blocked)
		return nil
	}
	return r.picked(r.pick())
}

func (r *Run) pick() ThreadID {
	r.kept = Position{}
	return r.Picker.Pick(r)
}

func (r *Run) picked(id ThreadID) *Thread {
	if id == Stop {
		r.end(Stopped)
		return nil
	}
	return r.pool[id]
}

// Keep says that the picker would go on with the thread that it is about to return, until that
// reaches the position or [Run.Enabled] or [Run.Awake] changes. It is valid during Pick.
func (r *Run) Keep(until Position) {
	if r.Coasts {
		r.kept = until
	}
}

// keeps reports whether t, the running thread, may take its next step without a decision.
func (r *Run) keeps(t *Thread) bool {
	return t.position.Before(r.kept) && !r.stale && r.Quiet() < slowCall
}

func (r *Run) refresh() {
	r.enabled, r.awake, r.stale = r.enabled[:0], r.awake[:0], false
	alive := 0
	for _, t := range r.pool[:r.count] {
		if !t.done {
			alive++
		}
		t.enabled = !t.done && (t.ready == nil || t.ready())
		if !t.enabled {
			continue
		}
		r.enabled = append(r.enabled, t.ID)
		if !t.spinning {
			r.awake = append(r.awake, t.ID)
		}
	}
	// Two are alive when the main thread waits for the last worker.
	r.unrivalled = r.Coasts && alive == 2 && r.workers == 1 && len(r.awake) == 1 && !r.pool[0].enabled
}
