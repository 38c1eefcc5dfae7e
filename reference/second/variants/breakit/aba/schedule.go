// Package aba empties the stack before the top node comes back, so that two old values return.
package aba

// Step is one step of a schedule.
type Step struct {
	Thread int
	Do     string
}

var steps []Step

func run(thread int, call string, operations ...string) {
	steps = append(steps, Step{thread, call})
	for _, operation := range operations {
		steps = append(steps, Step{thread, operation})
	}
}

func New() []Step {
	const load, store, cas = "Load", "Store", "CompareAndSwap"
	run(1, "Pop()", load, load)
	run(0, "Pop()", load, load, cas, cas)
	run(0, "Pop()", load, load, cas, cas)
	run(0, "Pop()", load, load, cas, cas)
	run(0, "Push(1)", load, cas, load, store, cas)
	run(1, cas, cas)
	return steps
}
