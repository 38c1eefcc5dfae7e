package rwmutex

import (
	"slices"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

const (
	rLock = spec.Unlock + 1 + iota
	rUnlock
)

// The state is the number of readers inside, or this.
const writerInside = -1

var rwSpec = &history.Spec{
	Name: spec.Mutex.Name,
	Methods: slices.Concat(spec.Mutex.Methods,
		[]history.Signature{{Name: "RLock", TakesID: true}, {Name: "RUnlock", TakesID: true, Releases: true}}),
	Init: func(int) history.State { return history.State{0} },
	Apply: func(s history.State, op history.Op) (history.State, history.Result, bool) {
		switch {
		case op.Method == spec.Unlock:
			s[0] = 0
		case op.Method == rUnlock:
			s[0]--
		case op.Method == spec.Lock && s[0] == 0:
			s[0] = writerInside
		case op.Method == rLock && s[0] != writerInside:
			s[0]++
		default:
			return s, history.Result{}, false
		}
		return s, history.Result{}, true
	},
}
