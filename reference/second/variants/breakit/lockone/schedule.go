// Package lockone lets each thread through once, and then has them collide and spin for a while.
package lockone

// Step is one step of a schedule.
type Step struct {
	Thread int
	Do     string
}

func New() (steps []Step) {
	locks, unlocks := []string{"Lock(0)", "Lock(1)"}, []string{"Unlock(0)", "Unlock(1)"}
	for id := range 2 {
		steps = append(steps, Step{id, locks[id]}, Step{id, "Store"}, Step{id, "Load"}, Step{id, unlocks[id]}, Step{id, "Store"})
	}
	steps = append(steps, Step{1, locks[1]}, Step{0, locks[0]}, Step{1, "Store"}, Step{0, "Store"})
	for turn := range 500 {
		steps = append(steps, Step{turn % 2, "Load"})
	}
	return steps
}
