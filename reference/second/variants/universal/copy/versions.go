// Package copy numbers its versions, and backs off after a loss.
package copy

import (
	"math/rand/v2"
	"time"

	"lockstep/assignments/kit"
)

type version[I, O any] struct{ state kit.Sequential[I, O] }

type Versions[I, O any] struct{ top kit.Stamped[version[I, O]] }

func New[I, O any](threads int, start kit.Sequential[I, O]) *Versions[I, O] {
	var v Versions[I, O]
	v.top.Store(&version[I, O]{start.Clone()}, 0)
	return &v
}

func (v *Versions[I, O]) Apply(_ int, input I) (output O) {
	draft := &version[I, O]{}
	for limit := time.Microsecond; ; limit = min(2*limit, 100*time.Microsecond) {
		seen, number := v.top.Load()
		draft.state = seen.state.Clone()
		output = draft.state.Apply(input)
		if v.top.CompareAndSwap(seen, draft, number, number+1) {
			return output
		}
		time.Sleep(rand.N(limit))
	}
}
