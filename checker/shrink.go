package checker

import (
	"slices"
)

// Shrinker makes a failing plan smaller: first in threads, then in calls, then in switches.
type Shrinker struct {
	Subject *Subject
	// Fails reports whether a candidate still shows the failure. If so it gives the plan that
	// did, whose turns and dice may differ from the candidate's.
	Fails func(Plan) (Plan, bool)
	// Spent reports that the budget for shrinking is used up.
	Spent func() bool

	best Plan
}

// Shrink returns a plan from which nothing more can be taken, or the best within the budget.
func (s *Shrinker) Shrink(plan Plan) Plan {
	s.best = plan
	for again := true; again && !s.Spent(); {
		again = s.dropThreads()
		again = s.dropCalls() || again
		again = s.mergeThreads() || again
		again = s.lowerAmounts() || again
		again = s.simplify() || again
		again = s.serialise() || again
		again = s.dropTurns() || again
	}
	s.tidy()
	return s.best
}

// attempt applies an edit to a copy of the best plan, and keeps the result if it still fails.
func (s *Shrinker) attempt(edit func(*Plan)) bool {
	if s.Spent() {
		return false
	}
	candidate := s.best.Clone()
	edit(&candidate)
	for i := range slices.Backward(candidate.Threads) {
		if len(candidate.Threads[i]) == 0 {
			candidate.dropThread(i)
		}
	}
	// Without threads, the failure would be of another kind.
	if len(candidate.Threads) == 0 && len(s.best.Threads) > 0 || !s.Subject.Accepts(candidate.Scenario) {
		return false
	}
	failing, ok := s.Fails(candidate)
	if ok {
		s.best = failing
	}
	return ok
}

func (s *Shrinker) dropThreads() (shrunk bool) {
	for i := range slices.Backward(s.best.Threads) {
		shrunk = s.Subject.Assembles && s.attempt(func(p *Plan) { p.dismiss(i) }) ||
			s.attempt(func(p *Plan) { p.dropThread(i) }) || shrunk
	}
	return shrunk
}

// mergeThreads lets one thread make the calls of two that do not overlap.
func (s *Shrinker) mergeThreads() bool {
	if len(s.best.Threads) <= 2 || s.best.Endless {
		return false
	}
	for first := range s.best.Threads {
		for second := range s.best.Threads {
			if first != second && s.attempt(func(p *Plan) { p.mergeThreads(first, second) }) {
				return true
			}
		}
	}
	return false
}

// dropCalls removes ever smaller runs of calls from each script, and at last pairs from anywhere,
// since an Enqueue can often go only together with its Dequeue.
func (s *Shrinker) dropCalls() (shrunk bool) {
	for size := 1 << 12; size > 0; size /= 2 {
		for script := range slices.Backward(s.best.scripts()) {
			shrunk = s.dropRuns(script, size) || shrunk
		}
	}
	const fewCalls = 24
	return shrunk || s.best.Calls() <= fewCalls && s.dropPair()
}

func (s *Shrinker) dropRuns(script, size int) (shrunk bool) {
	scripts := len(s.best.scripts())
	if script >= scripts {
		return false
	}
	stride := size
	if size == 2 && len(*s.best.scripts()[script]) < 64 {
		stride = 1
	}
	for at := len(*s.best.scripts()[script]) - size; at >= 0 && len(s.best.scripts()) == scripts; at -= stride {
		if at+size <= len(*s.best.scripts()[script]) {
			shrunk = s.attempt(func(p *Plan) { p.dropCalls(script, at, size) }) || shrunk
		}
	}
	return shrunk
}

func (s *Shrinker) dropPair() bool {
	type spot struct{ script, at int }
	var spots []spot
	for script, ops := range s.best.scripts() {
		for at := range *ops {
			spots = append(spots, spot{script, at})
		}
	}
	for i, later := range spots {
		for _, earlier := range spots[:i] {
			if s.attempt(func(p *Plan) {
				p.dropCalls(later.script, later.at, 1)
				p.dropCalls(earlier.script, earlier.at, 1)
			}) {
				return true
			}
		}
	}
	return false
}

// lowerAmounts asks for less and simpler work in each call, and for a smaller object to do it.
func (s *Shrinker) lowerAmounts() (shrunk bool) {
	if !s.Subject.Amounts {
		return false
	}
	lower := func(amount func(*Plan) *int) {
		for *amount(&s.best) > 0 &&
			(s.attempt(func(p *Plan) { *amount(p) /= 2 }) || s.attempt(func(p *Plan) { *amount(p)-- })) {
			shrunk = true
		}
	}
	lower(func(p *Plan) *int { return &p.Size })
	for script, ops := range s.best.scripts() {
		for at, op := range *ops {
			if op.Method > 0 && s.attempt(func(p *Plan) { (*p.scripts()[script])[at].Method = 0 }) {
				shrunk = true
			}
			lower(func(p *Plan) *int { return &(*p.scripts()[script])[at].Args[0] })
		}
	}
	return shrunk
}

// simplify takes the first of the family's simpler scenarios that still fails.
func (s *Shrinker) simplify() bool {
	const fewCalls = 40
	if s.Subject.Simpler == nil || s.best.Calls() > fewCalls {
		return false
	}
	for simpler := range s.Subject.Simpler(s.best.Scenario) {
		if s.attempt(func(p *Plan) { p.Scenario = simpler }) {
			return true
		}
	}
	return false
}

// serialise moves calls that need not overlap any other into the set-up or the aftermath.
func (s *Shrinker) serialise() (shrunk bool) {
	for i := 0; i < len(s.best.Threads) && !s.best.Endless; i++ {
		script := threadScripts + i
		for s.movable(i) && s.attempt(func(p *Plan) {
			p.Before = append(p.Before, p.Threads[i][0])
			p.dropCalls(script, 0, 1)
		}) {
			shrunk = true
		}
		for s.movable(i) && s.attempt(func(p *Plan) {
			last := len(p.Threads[i]) - 1
			p.After = slices.Insert(p.After, 0, p.Threads[i][last])
			p.dropCalls(script, last, 1)
		}) {
			shrunk = true
		}
	}
	return shrunk
}

func (s *Shrinker) movable(thread int) bool {
	return thread < len(s.best.Threads) && (len(s.best.Threads) > 2 || len(s.best.Threads[thread]) > 1)
}

func (s *Shrinker) dropTurns() (shrunk bool) {
	for size := len(s.best.Turns); size > 0; size /= 2 {
		for at := len(s.best.Turns) - size; at >= 0; at -= size {
			if before := s.best; at+size <= len(before.Turns) &&
				s.attempt(func(p *Plan) { p.Turns = slices.Delete(p.Turns, at, at+size) }) {
				if len(s.best.Turns) < len(before.Turns) {
					shrunk = true
				} else {
					s.best = before
				}
			}
		}
	}
	return shrunk
}

// tidy numbers the callers from 0 and the values from 1, and makes the object as small as it may be.
func (s *Shrinker) tidy() {
	s.attempt(func(p *Plan) { p.renumberCallers(true) })
	s.attempt(func(p *Plan) { p.renumberCallers(false) })
	if !s.Subject.Amounts && s.Subject.Simpler == nil {
		s.attempt(func(p *Plan) { p.renumberArguments(s.Subject.Spec) })
	}
	for smaller := true; smaller && s.best.Size > 1; {
		smaller = s.attempt(func(p *Plan) { p.Size /= 2 }) || s.attempt(func(p *Plan) { p.Size-- })
	}
	if s.best.Hold > defaultHold {
		s.attempt(func(p *Plan) { p.Hold = defaultHold })
	}
}
