// Package atomicsrsw is an atomic register for one reader and one writer, by time stamps.
package atomicsrsw

import "lockstep/assignments/kit"

type stamped struct{ stamp, value int }

// Register is written by thread 0 and read by thread 1.
type Register struct {
	shared kit.RegularSRSW[stamped]
	writes int     // the writer's own
	newest stamped // the reader's own: the newest that it has seen
}

// New returns a register that holds 0.
func New(n int) *Register {
	return &Register{}
}

// Read returns the value, and never an older one than it has returned before.
func (r *Register) Read(id int) int {
	if seen := r.shared.Read(); seen.stamp > r.newest.stamp {
		r.newest = seen
	}
	return r.newest.value
}

// Write sets the value.
func (r *Register) Write(id, v int) {
	r.writes++
	r.shared.Write(stamped{r.writes, v})
}
