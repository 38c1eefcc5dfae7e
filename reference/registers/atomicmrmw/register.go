// Package atomicmrmw is an atomic register for many writers, after Vitányi and Awerbuch (1986).
package atomicmrmw

import "lockstep/assignments/kit"

type stamped struct{ stamp, value int }

// Register may be read and written by every thread.
type Register struct {
	slots []kit.AtomicMRSW[stamped] // by writer
}

// New returns a register that holds 0.
func New(n int) *Register {
	return &Register{slots: make([]kit.AtomicMRSW[stamped], n)}
}

// Read returns the value.
func (r *Register) Read(id int) int {
	return r.latest().value
}

// Write sets the value, with a stamp above that of every Write that has ended.
func (r *Register) Write(id, v int) {
	r.slots[id].Write(stamped{r.latest().stamp + 1, v})
}

// latest orders writes by stamp. Of those with equal stamps, all threads pick the lowest id's.
func (r *Register) latest() (best stamped) {
	for writer := range r.slots {
		if seen := r.slots[writer].Read(); seen.stamp > best.stamp {
			best = seen
		}
	}
	return best
}
