package sched

// pause returns when t, the running thread, is picked.
//
// The decision is made on t's own stack, so a thread that goes on costs no coroutine switch. If
// another is picked, t resumes it directly. Threads that have done so form a chain, and one of
// those is reached by yielding up the chain instead.
func (r *Run) pause(t *Thread) {
	for !r.over {
		next := r.upNext()
		if next == t || next == nil {
			break
		}
		if next.resuming {
			r.next = next
			t.yield(struct{}{})
			break
		}
		t.resuming, running = true, next
		next.resume()
		t.resuming, running = false, t
	}
	if r.over {
		panic(unwinding{})
	}
}

// upNext gives the thread that is already decided on, or a new one, which runs up to its first
// step without a decision, or the picker's choice. It returns nil if the run is over instead.
func (r *Run) upNext() *Thread {
	if t := r.next; t != nil {
		r.next = nil
		return t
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
