package gen

import (
	"sync"

	"lockstep/checker"
	"lockstep/checker/history"
)

// Locked makes a baseline of a specification in which no call waits: its state behind Go's own lock.
func Locked(spec *history.Spec) func(size int) checker.Object {
	return func(size int) checker.Object {
		var mu sync.Mutex
		state := spec.Init(size)
		return func(op history.Op) (result history.Result) {
			mu.Lock()
			defer mu.Unlock()
			state, result, _ = spec.Apply(state, op)
			return result
		}
	}
}

// NeverWaits is [checker.Subject.MayWait] for an object whose calls all have to return. It saves a
// search through every order of the calls, which a long livelock could leave undecided.
func NeverWaits(history.History) history.Verdict { return history.Violated }
