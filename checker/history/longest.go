package history

import (
	"slices"

	"lockstep/checker/failure"
)

// Attempt is the longest legal order that was found for a history that has no complete one.
type Attempt struct {
	failure.LegalOrder
	Starts []int // of each of its Calls
}

const (
	maxAttempted = 2000 // calls in a history; replaying more takes time in the square of their number
	maxListed    = 40
	maxStuck     = 4
)

// attempt prefers an order of all calls but the culprit. None can be longer, and it tells the
// same story as the message.
func (d *diagnosis) attempt() *Attempt {
	if len(d.past.Calls) > maxAttempted {
		return nil
	}
	s := search{spec: d.spec}
	others := slices.Delete(slices.Clone(d.past.Calls), d.culprit, d.culprit+1)
	if s.glance(History{d.past.Size, others}) == Holds {
		return s.tell(s.path, []Call{d.past.Calls[d.culprit]})
	}
	s.glance(d.past)
	return s.furthestAttempt()
}

// furthestAttempt tells how far the last thorough search came.
func (s *search) furthestAttempt() *Attempt {
	if len(s.calls) > maxAttempted {
		return nil
	}
	placed, deadline := make([]bool, len(s.entries)), Never
	placed[0] = true
	for _, i := range s.furthest.path {
		placed[i] = true
	}
	for i, e := range s.entries {
		if !placed[i] {
			deadline = min(deadline, e.end)
		}
	}
	var next []Call
	for i, e := range s.entries {
		if !placed[i] && placed[e.follows] && e.start <= deadline && !s.call(i).Pending() {
			next = append(next, *s.call(i))
		}
	}
	return s.tell(s.furthest.path, next)
}

// tell words a path, and those of the next calls that do not fit at its end.
func (s *search) tell(path []int, next []Call) *Attempt {
	states := s.statesAlong(path, s.start)
	if states == nil {
		return nil
	}
	slices.Reverse(states)
	skipped := max(0, len(path)-maxListed)
	a := &Attempt{LegalOrder: failure.LegalOrder{Skipped: skipped, Start: s.spec.stateInWords(states[skipped])}}
	for at := skipped; at < len(path); at++ {
		c := *s.call(path[at])
		a.Calls, a.Starts = append(a.Calls, s.spec.placed(c, s.spec.stateInWords(states[at+1]))), append(a.Starts, c.Start)
	}
	end := states[len(path)]
	for _, c := range next {
		if _, fits := s.spec.repeat(slices.Clone(end), &c); !fits && len(a.Stuck) < maxStuck {
			results := s.spec.results(end, c.Op)
			duty := "could not " + s.spec.outcome(c)
			if len(results) <= maxResults {
				duty = s.spec.duty(c, results)
			}
			a.Stuck = append(a.Stuck, s.spec.placed(c, duty))
		}
	}
	if a.Stuck == nil { // the search ran out of steps
		return nil
	}
	return a
}

// statesAlong gives the states from the end of a path back to its start, or nil if it is not legal.
// A path does not say which way a pending call went, so each is tried.
func (s *search) statesAlong(path []int, state State) []State {
	if len(path) == 0 {
		return []State{state}
	}
	var nexts []State
	if c := s.call(path[0]); c.Pending() {
		nexts = s.spec.outcomes(state, c.Op)
	} else if next, ok := s.spec.repeat(slices.Clone(state), c); ok {
		nexts = []State{next}
	}
	for _, next := range nexts {
		if states := s.statesAlong(path[1:], next); states != nil {
			return append(states, state)
		}
	}
	return nil
}

func (s *Spec) placed(c Call, then string) failure.Placed {
	text := s.FormatOp(c.Op)
	if !c.Pending() {
		if result := s.FormatResult(c.Method, c.Result); result != "" {
			text += " → " + result
		}
	}
	return failure.Placed{Thread: c.Thread, Text: text, Running: c.Pending(), Then: then}
}

func (s *Spec) stateInWords(state State) string {
	if s.Describe == nil {
		return ""
	}
	return "the " + s.Name + " " + s.Describe(state)
}
