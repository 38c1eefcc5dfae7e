package barrier

import (
	"fmt"
	"math"
	"slices"

	"lockstep/checker/history"
)

// rounds holds if nobody leaves a round before all have arrived at it. Rounds count from 0 here,
// and from 1 in messages.
type rounds struct {
	calls [][]int // by thread and round, as indices into the history
}

func (r *rounds) sort(h history.History) {
	r.calls = slices.Grow(r.calls[:0], h.Size)[:h.Size]
	for thread := range r.calls {
		r.calls[thread] = r.calls[thread][:0]
	}
	for i := range h.Calls {
		thread := h.Calls[i].Thread
		r.calls[thread] = append(r.calls[thread], i)
	}
	for _, own := range r.calls {
		slices.SortFunc(own, func(a, b int) int { return h.Calls[a].Start - h.Calls[b].Start })
	}
}

// lastArrival gives the thread that came to a round last, and when. The time is Never if it did not come.
func (r *rounds) lastArrival(h history.History, round int) (thread, time int) {
	for id, own := range r.calls {
		if round >= len(own) {
			return id, history.Never
		}
		if start := h.Calls[own[round]].Start; start > time {
			thread, time = id, start
		}
	}
	return thread, time
}

// firstLeaver gives the call that left a round first, if any has.
func (r *rounds) firstLeaver(h history.History, round int) (call int, left bool) {
	end := history.Never
	for _, own := range r.calls {
		if round < len(own) && h.Calls[own[round]].End < end {
			call, end = own[round], h.Calls[own[round]].End
		}
	}
	return call, end != history.Never
}

// escape finds a call that left its round while a thread was yet to arrive.
func (r *rounds) escape(_ *history.Spec, h history.History) *history.Explanation {
	r.sort(h)
	for round := 0; ; round++ {
		call, left := r.firstLeaver(h, round)
		if !left {
			return nil
		}
		if late, arrival := r.lastArrival(h, round); h.Calls[call].End < arrival {
			return &history.Explanation{
				Title: "left the barrier too early", Blamed: []int{call}, Final: true,
				Message: fmt.Sprintf("Await(%d) returned from round %d while thread %d had not yet arrived at that round. "+
					"Nobody may leave a round before all %d threads have called Await for it.", h.Calls[call].Thread, round+1, late, h.Size),
			}
		}
	}
}

// overdue finds the earliest round at which all have arrived and somebody still waits.
func overdue(_ *history.Spec, h history.History) (why string, found bool) {
	var r rounds
	r.sort(h)
	earliest := math.MaxInt
	for id, own := range r.calls {
		round := len(own) - 1
		if round < 0 || !h.Calls[own[round]].Pending() || round >= earliest {
			continue
		}
		if _, arrival := r.lastArrival(h, round); arrival != history.Never {
			earliest, why = round, fmt.Sprintf("Every thread has arrived at round %d, so thread %d had to leave it.", round+1, id)
		}
	}
	return why, why != ""
}
