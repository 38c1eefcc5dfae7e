package sched

// Racing reports whether a plain access could now be part of a race that the run looks for.
func Racing() bool {
	r := current
	return r != nil && !r.over && (checking || r.Screen && !r.alone)
}

// StepsTaken counts the steps of the run in progress.
func StepsTaken() int { return current.steps }

// Used reports that library code has read or changed the value at place, whose first byte stands for
// all of it. Which bytes it has touched is not known, so only the search for races hears of it.
// Call it only while [Racing].
func Used(place Place, write bool) {
	r := current
	if r.Tracer != nil {
		r.Tracer.Accessed(running, place, write)
	}
	if write {
		Carry()
	}
	if checking {
		r.checkRange(place.Addr, 1, write)
	} else {
		r.memory.screen(place.Addr, 1, write)
	}
}
