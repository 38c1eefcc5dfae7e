package checker

import (
	"math/bits"
	"slices"
)

// Shrinker makes a failing plan smaller: first in threads, then in calls, then in switches.
type Shrinker struct {
	Target *Target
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
		again = s.dropRows() || again
		again = s.serialise() || again
		again = s.dropTurns() || again || s.lowerSize()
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
	if len(candidate.Threads) == 0 && len(s.best.Threads) > 0 || !s.Target.Accepts(candidate.Scenario) {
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
		shrunk = s.best.Size > 1 && s.Target.takesIDs() && s.attempt(func(p *Plan) { p.dismiss(i) }) ||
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
	for size := 1 << bits.Len(uint(s.best.Calls())); size > 0; size /= 2 {
		for script := range slices.Backward(s.best.scripts()) {
			shrunk = s.dropRuns(script, size) || shrunk
		}
	}
	const fewForPairs = 24
	return shrunk || s.best.Calls() <= fewForPairs && s.dropPair()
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

// fewCalls is how long a scenario may be for the edits that try each of its arguments.
const fewCalls = 40

func (s *Shrinker) lowerAmounts() (shrunk bool) {
	if s.best.Calls() > fewCalls {
		return false
	}
	numbers, domains := s.Target.numbers(s.best.Scenario)
	for i, d := range domains {
		lowers := func(to int) bool {
			ok := s.attempt(func(p *Plan) { s.Target.setNumber(&p.Scenario, i, to) })
			if ok {
				numbers[i], shrunk = to, true
			}
			return ok
		}
		for again := d.shrink == lower; again && numbers[i] > d.first; {
			again = lowers(d.first) || lowers(d.first+(numbers[i]-d.first)/2) || lowers(numbers[i]-1)
		}
	}
	return shrunk
}

// dropRows shortens the lists that calls take.
func (s *Shrinker) dropRows() (shrunk bool) {
	if s.best.Calls() > fewCalls {
		return false
	}
	for script, ops := range s.best.scripts() {
		for at, op := range *ops {
			width := len(s.Target.methods[op.Method].columns())
			rows := len(op.List.Ints()) / max(width, 1)
			for row := rows - 1; row >= 0 && rows > 1; row-- {
				if s.attempt(func(p *Plan) { p.dropRow(script, at, row, width) }) {
					rows, shrunk = rows-1, true
				}
			}
		}
	}
	return shrunk
}

func (s *Shrinker) lowerSize() (shrunk bool) {
	for s.best.Size > 1 && (s.attempt(func(p *Plan) { p.Size /= 2 }) || s.attempt(func(p *Plan) { p.Size-- })) {
		shrunk = true
	}
	return shrunk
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

// tidy numbers the callers from 0 and the values from the first, and makes the object as small as it may be.
func (s *Shrinker) tidy() {
	s.attempt(func(p *Plan) { p.renumberCallers(true) })
	s.attempt(func(p *Plan) { p.renumberCallers(false) })
	_, domains := s.Target.numbers(s.best.Scenario)
	for i, d := range domains {
		from := func(first int) bool { return s.attempt(func(p *Plan) { s.Target.renumber(&p.Scenario, d, first) }) }
		if d.shrink == renumber && slices.Index(domains, d) == i && (d.first >= 0 || !from(1)) {
			from(max(d.first, 0))
		}
	}
	s.lowerSize()
	if s.best.Dice != 0 && !s.Target.Randomised { // so a trace names its host only if that matters
		s.attempt(func(p *Plan) { p.Dice = 0 })
	}
	if s.best.Hold > defaultHold {
		s.attempt(func(p *Plan) { p.Hold = defaultHold })
	}
}
