package history

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// SequentiallyConsistent is the condition that the calls have a legal order in which each thread's
// calls keep their own order. Real time does not matter otherwise.
func SequentiallyConsistent(spec *Spec) Ordering { return &sequential{search{spec: spec}} }

type sequential struct{ search }

func (s *sequential) Judge(h History) Verdict {
	// A linearization will do, and real time narrows the search for one.
	if s.glance(h) == Holds {
		return Holds
	}
	s.load()
	latest := map[int]int{}
	for i := 1; i < len(s.entries); i++ {
		e, c := &s.entries[i], s.call(i)
		e.start, e.end, e.follows = math.MinInt, Never, latest[c.Thread]
		if !c.Pending() {
			latest[c.Thread] = i
		}
	}
	return s.run(thoroughSteps, true)
}

func (s *sequential) Order(h History) []int {
	s.Judge(h)
	return s.order(s.path)
}

func (s *sequential) Explain(h History) Explanation {
	s.Judge(h)
	return s.explainDeadEnd("not sequentially consistent", "keeps each thread's calls in their own order")
}

// QuiescentlyConsistent is the condition that the calls have a legal order in which two calls
// keep their order if, at some moment between them, no call was running.
func QuiescentlyConsistent(spec *Spec) Ordering {
	return &quiescent{widened: linearizability{search{spec: spec}}}
}

type quiescent struct {
	widened linearizability
	byStart []int
	calls   []Call
}

// widen stretches each call over its whole busy period. Quiescent consistency is linearizability
// of the result.
func (q *quiescent) widen(h History) History {
	q.calls, q.byStart = append(q.calls[:0], h.Calls...), q.byStart[:0]
	for i := range h.Calls {
		q.byStart = append(q.byStart, i)
	}
	slices.SortFunc(q.byStart, func(i, j int) int { return cmp.Compare(h.Calls[i].Start, h.Calls[j].Start) })
	for rest := q.byStart; len(rest) > 0; {
		start, end, n := h.Calls[rest[0]].Start, h.Calls[rest[0]].End, 1
		for ; n < len(rest) && h.Calls[rest[n]].Start < end; n++ {
			end = max(end, h.Calls[rest[n]].End)
		}
		for _, i := range rest[:n] {
			c := &q.calls[i]
			c.Start, c.Hint = start, cmp.Or(c.Hint, c.End)
			if !c.Pending() {
				c.End = min(end, Never-1)
			}
		}
		rest = rest[n:]
	}
	return History{Size: h.Size, Calls: q.calls}
}

func (q *quiescent) Judge(h History) Verdict { return q.widened.Judge(q.widen(h)) }

func (q *quiescent) Order(h History) []int { return q.widened.Order(q.widen(h)) }

func (q *quiescent) Explain(h History) Explanation {
	s := &q.widened.search
	s.glance(q.widen(h))
	s.calls = h.Calls // with their own times, which tell like calls apart
	return s.explainDeadEnd("not quiescently consistent", "keeps calls in order when the "+s.spec.Name+" was idle between them")
}

// explainDeadEnd tells how far the last thorough search came. These conditions have no first bad
// moment, since a later call may still justify an earlier result.
func (s *search) explainDeadEnd(title, rule string) Explanation {
	const shown = 5
	end := s.furthest
	placed, next := make([]bool, len(s.entries)), 1
	for _, i := range end.path {
		placed[i] = true
	}
	for s.call(next).Pending() || placed[next] {
		next++
	}
	stuck, order := s.entries[next].call, s.order(end.path)
	last := order[max(0, len(order)-shown):]

	var names []string
	for _, i := range last {
		names = append(names, s.spec.withResult(s.calls, i))
	}
	attempt := "No call can even come first. At the start"
	if len(order) > shown {
		attempt = fmt.Sprintf("The best attempt places %d calls and ends with %s. After that", len(order), list(names, "and"))
	} else if len(order) > 0 {
		attempt = fmt.Sprintf("The best attempt starts with %s. After that", list(names, "and"))
	}
	if s.spec.Describe != nil {
		attempt += fmt.Sprintf(" the %s %s, so", s.spec.Name, s.spec.Describe(end.state))
	}
	duty := s.spec.duty(s.calls[stuck], s.spec.results(end.state, s.calls[stuck].Op))
	return Explanation{
		Title:   title,
		Message: fmt.Sprintf("No legal order %s. %s %s %s.", rule, attempt, s.spec.nameIn(s.calls, stuck), duty),
		Blamed:  append([]int{stuck}, last...),
		Longest: s.furthestAttempt(),
	}
}
