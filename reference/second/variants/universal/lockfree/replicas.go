// Package lockfree is a replicated state machine. Each thread keeps its own copy up to date, and
// learns the log by proposing, so it needs no registers at all.
package lockfree

import "lockstep/assignments/kit"

type entry[I any] struct {
	input I
	rest  kit.Consensus[*entry[I]]
}

type replica[I, O any] struct {
	state kit.Sequential[I, O]
	at    *entry[I]
}

type Machine[I, O any] []replica[I, O]

func New[I, O any](n int, start kit.Sequential[I, O]) Machine[I, O] {
	var m Machine[I, O]
	for first := new(entry[I]); len(m) < n; {
		m = append(m, replica[I, O]{start.Clone(), first})
	}
	return m
}

func (m Machine[I, O]) Apply(me int, input I) O {
	r, own := &m[me], &entry[I]{input: input}
	for {
		r.at = r.at.rest.Decide(own)
		if output := r.state.Apply(r.at.input); r.at == own {
			return output
		}
	}
}
