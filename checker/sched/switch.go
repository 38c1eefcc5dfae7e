package sched

// pause returns when t, the running thread, is picked. The decision is made on t's own stack, so
// a thread that goes on costs no coroutine switch.
func (r *Run) pause(t *Thread) {
	if next := r.upNext(); next != t && next != nil {
		// This is swap, written out. After a switch, the processor mispredicts the return from every
		// frame on the stack.
		if t.seat = wake(next); t.seat.turn() {
			t.seat.next()
		} else {
			t.seat.yield(struct{}{})
		}
	}
	if r.over {
		panic(unwinding{})
	}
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
	if r.stale {
		r.refresh()
	}
	if len(r.enabled) == 0 {
		r.end(Blocked)
		return nil
	}
	id := r.Picker.Pick(r)
	if id == Stop {
		r.end(Stopped)
		return nil
	}
	return r.pool[id]
}

func (r *Run) refresh() {
	r.enabled, r.awake, r.stale = r.enabled[:0], r.awake[:0], false
	for _, t := range r.pool[:r.count] {
		t.enabled = !t.done && (t.ready == nil || t.ready())
		if !t.enabled {
			continue
		}
		r.enabled = append(r.enabled, t.ID)
		if !t.spinning {
			r.awake = append(r.awake, t.ID)
		}
	}
}
