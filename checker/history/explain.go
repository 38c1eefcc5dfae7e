package history

import (
	"cmp"
	"slices"
	"sort"
)

// Limits on what an explanation looks at and lists.
const (
	explainSteps = 100_000
	maxStates    = 4
	maxResults   = 6
	maxPending   = 12
)

// Explain blames the call whose return first makes the history illegal, and works out what it
// could have returned instead.
func (l *linearizability) Explain(h History) Explanation {
	d := diagnose(l.spec, h)
	if d == nil {
		l.glance(h)
		return l.explainDeadEnd("not linearizable", "puts each call between its start and its end")
	}
	blamed := []int{d.indices[d.culprit]}
	for _, i := range d.causes {
		blamed = append(blamed, d.indices[i])
	}
	if torn := d.torn(); torn != "" {
		return Explanation{Title: "not linearizable: a torn read", Message: torn + d.message(), Blamed: blamed, Longest: d.attempt()}
	}
	return Explanation{Title: "not linearizable", Message: d.remark() + d.message(), Blamed: blamed, Longest: d.attempt()}
}

// diagnosis is what is known about a history at the moment when it goes wrong.
type diagnosis struct {
	spec    *Spec
	past    History // the calls begun by then; those still running are pending
	indices []int   // where each of them is in the whole history
	culprit int
	causes  []int // the calls that rule the culprit's result out
	unnamed int   // how many other updates there are

	results    []Result // what the culprit could have returned
	states     []State  // what it could have found
	allResults bool     // the list is complete
	allStates  bool
}

// diagnose gives nil if too many calls overlap to tell when the history goes wrong.
func diagnose(spec *Spec, h History) *diagnosis {
	var ends []int
	for _, c := range h.Calls {
		if !c.Pending() {
			ends = append(ends, c.End)
		}
	}
	slices.Sort(ends)
	// What is illegal stays illegal, so bisection finds the first bad return.
	judge, unsure := search{spec: spec}, false
	moment := ends[sort.Search(len(ends)-1, func(i int) bool {
		past, _ := h.Until(ends[i])
		if unsure = unsure || past.pending() > maxPending; unsure {
			return true
		}
		judge.guess(past)
		_, verdict := judge.solve()
		unsure = verdict == Undecided
		return verdict == Violated
	})]
	if unsure {
		return nil
	}
	d := &diagnosis{spec: spec}
	d.past, d.indices = h.Until(moment)
	d.culprit = slices.IndexFunc(d.past.Calls, func(c Call) bool { return c.End == moment })
	d.findResults()
	d.findStates()
	d.findPremise()
	return d
}

func (h History) pending() (calls int) {
	for i := range h.Calls {
		if h.Calls[i].Pending() {
			calls++
		}
	}
	return calls
}

// Until returns the history as it stood at a moment, and the indices of its calls in h.
func (h History) Until(moment int) (past History, indices []int) {
	past, indices = History{h.Size, make([]Call, 0, len(h.Calls))}, make([]int, 0, len(h.Calls))
	for i, c := range h.Calls {
		if c.Start > moment {
			continue
		}
		if c.End > moment {
			c.End, c.Result = Never, Result{}
		}
		past.Calls, indices = append(past.Calls, c), append(indices, i)
	}
	return past, indices
}

// probe looks for a linearization in which act stands in for the culprit. If there is one, it
// returns the state that act met. Act may spoil its argument.
func (d *diagnosis) probe(act func(State) (State, bool)) (State, Verdict) {
	var met State // the search ends on the order that it found, so the last value is right
	watch := func(s State) (State, bool) {
		met = slices.Clone(s)
		return act(s)
	}
	spec, marker := *d.spec, Method(len(d.spec.Methods))
	spec.Methods = append(slices.Clone(spec.Methods), Signature{})
	spec.Apply = func(s State, op Op) (State, Result, bool) {
		if op.Method != marker {
			return d.spec.Apply(s, op)
		}
		next, ok := watch(s)
		return next, Result{}, ok
	}
	if spec.Accept != nil {
		spec.Accept = func(s State, op Op, got Result) (State, bool) {
			if op.Method != marker {
				return d.spec.Accept(s, op, got)
			}
			return watch(s)
		}
		spec.Choices = func(s State, op Op) []Result {
			if op.Method != marker {
				return d.spec.Choices(s, op)
			}
			return nil // the culprit has returned, and only pending calls are asked about
		}
	}
	if spec.Player != nil {
		spec.Player = stopsAt{spec.Player, marker}
	}
	if spec.ReadOnly != nil {
		spec.ReadOnly = func(op Op, got Result) bool { return op.Method != marker && d.spec.ReadOnly(op, got) }
	}
	calls := slices.Clone(d.past.Calls)
	calls[d.culprit].Method, calls[d.culprit].Result = marker, Result{}

	s := search{spec: &spec}
	verdict := s.glance(History{Size: d.past.Size, Calls: calls})
	return met, verdict
}

// stopsAt is a player that leaves one method to the search.
type stopsAt struct {
	Player
	method Method
}

func (p stopsAt) Play(c *Call) bool { return c.Method != p.method && p.Player.Play(c) }

// glance is a search on a small budget, for questions that only improve a message.
func (s *search) glance(h History) Verdict {
	s.guess(h)
	s.load()
	s.classify()
	return s.run(explainSteps+100*len(h.Calls), true)
}

// findResults asks again and again for a linearization that gives the culprit a new result.
func (d *diagnosis) findResults() {
	op := d.past.Calls[d.culprit].Op
	for len(d.results) <= maxResults {
		state, verdict := d.probe(func(s State) (State, bool) {
			_, next, ok := d.newResult(s, op)
			return next, ok
		})
		if verdict != Holds {
			// Where a state leaves a choice, only the first new result was followed up.
			d.allResults = verdict == Violated && (d.spec.Accept == nil || len(d.results) == 0 || d.noOtherResult(op))
			break
		}
		result, _, _ := d.newResult(state, op)
		d.results = append(d.results, result)
	}
	slices.SortFunc(d.results, func(a, b Result) int {
		return cmp.Or(cmp.Compare(a.Value, b.Value), slices.Compare(a.Values.Ints(), b.Values.Ints()))
	})
}

// newResult performs op with a result that is neither listed yet nor the one that it really had.
func (d *diagnosis) newResult(s State, op Op) (result Result, next State, ok bool) {
	for _, result := range d.spec.results(s, op) {
		if result.Equal(d.past.Calls[d.culprit].Result) || slices.ContainsFunc(d.results, result.Equal) {
			continue
		}
		if next, ok := d.spec.perform(slices.Clone(s), op, result); ok {
			return result, next, true
		}
	}
	return Result{}, s, false
}

// noOtherResult reports whether no state that op could have met allows a result that is not listed.
func (d *diagnosis) noOtherResult(op Op) bool {
	_, verdict := d.probe(func(s State) (State, bool) {
		_, _, ok := d.newResult(s, op)
		return s, ok
	})
	return verdict == Violated
}

// findStates lists the states in which the culprit could have had each of its results. If it
// could not have returned at all, they are the states in which it had to wait.
func (d *diagnosis) findStates() {
	op := d.past.Calls[d.culprit].Op
	d.allStates = d.allResults
	collect := func(act func(State) (State, bool)) {
		for len(d.states) <= maxStates {
			state, verdict := d.probe(func(s State) (State, bool) {
				if containsState(d.states, s) {
					return s, false
				}
				return act(s)
			})
			if verdict != Holds {
				d.allStates = d.allStates && verdict == Violated
				return
			}
			d.states = append(d.states, state)
		}
		d.allStates = false
	}
	for _, result := range d.results {
		collect(func(s State) (State, bool) { return d.spec.perform(s, op, result) })
	}
	if len(d.results) == 0 {
		collect(func(s State) (State, bool) {
			_, _, ready := d.spec.Apply(s, op)
			return s, !ready
		})
	}
	slices.SortFunc(d.states, func(a, b State) int { return cmp.Or(len(a)-len(b), slices.Compare(a, b)) })
}
