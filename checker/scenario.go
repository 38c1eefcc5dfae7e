package checker

import (
	"slices"

	"lockstep/checker/history"
)

// Scenario is a small test: who makes which calls on one new object.
type Scenario struct {
	Size    int            // the constructor's argument
	Before  []history.Op   // made one after another, to set the object up
	Threads [][]history.Op // made side by side; all calls of a script have the same Op.Thread
	After   []history.Op   // made one after another at the end, to expose the state
	Endless bool           // the threads repeat their scripts for ever
}

// Calls counts the calls of one pass through the scenario.
func (s Scenario) Calls() int {
	calls := len(s.Before) + len(s.After)
	for _, script := range s.Threads {
		calls += len(script)
	}
	return calls
}

// Clone returns a copy that shares no memory with s.
func (s Scenario) Clone() Scenario {
	s.Before, s.After, s.Threads = slices.Clone(s.Before), slices.Clone(s.After), slices.Clone(s.Threads)
	for i, script := range s.Threads {
		s.Threads[i] = slices.Clone(script)
	}
	return s
}
