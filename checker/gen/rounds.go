package gen

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
)

// Rounds makes scenarios for an object for n threads, each of which repeats the same round of
// calls without arguments, such as Lock and Unlock.
type Rounds struct {
	Round   []history.Method
	Threads int // the only n that is allowed, or 0
	// Others are further kinds of round, each as long as Round. Valid accepts them, and a family
	// puts them in with [Rounds.Vary].
	Others [][]history.Method
}

// Scenarios gives all that an object needs.
func (g Rounds) Scenarios() checker.Scenarios {
	return checker.Scenarios{Generate: g.Generate, Sequential: g.Sequential, Valid: g.Valid}
}

// Vary lets change rewrite each round of some scripts in place.
func (g Rounds) Vary(change func(round []history.Op), scripts ...[]history.Op) {
	for _, ops := range scripts {
		for round := range slices.Chunk(ops, len(g.Round)) {
			change(round)
		}
	}
}

func (g Rounds) by(id, rounds int) []history.Op { return Repeat(rounds, Sequence(id, g.Round...)...) }

// anyones makes so many rounds, each by any of n ids.
func (g Rounds) anyones(r *rand.Rand, n, rounds int) []history.Op {
	ops := g.by(0, rounds)
	g.Vary(func(round []history.Op) { By(r.IntN(n), round) }, ops)
	return ops
}

// Generate makes a concurrent scenario.
func (g Rounds) Generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	n, ids := shape.Callers(r, g.Threads)
	s := checker.Scenario{Size: n, Endless: shape.Endless}
	age := shape.Age(r)
	if shape.Calls >= 8 && !shape.Contended && OneIn(r, 4) {
		age = Pick(r, 128, 256) - r.IntN(shape.Calls) // a count of rounds that is kept in a byte overflows
	}
	s.Before = g.anyones(r, n, age)
	for i, id := range ids {
		s.Threads = append(s.Threads, g.by(id, shape.Length(r, i)))
	}
	s.After = g.by(Pick(r, ids...), 1)
	return s
}

// Sequential makes scenarios in which each id goes alone, and then ids take random turns.
func (g Rounds) Sequential(r *rand.Rand) []checker.Scenario {
	var scenarios []checker.Scenario
	for _, n := range Sizes(g.Threads) {
		for id := range min(n, 4) {
			scenarios = append(scenarios, Alone(n, g.by(n-1-id, 3)))
		}
		for _, rounds := range []int{8, 8, 3 * n, 8000 / (n * n)} {
			scenarios = append(scenarios, Alone(n, g.anyones(r, n, min(rounds, 2000))))
		}
	}
	return scenarios
}

// Valid reports whether every round is whole.
func (g Rounds) Valid(s checker.Scenario) bool {
	for _, ops := range append([][]history.Op{s.Before, s.After}, s.Threads...) {
		for round := range slices.Chunk(ops, len(g.Round)) {
			if !g.whole(round) {
				return false
			}
		}
	}
	return true
}

func (g Rounds) whole(round []history.Op) bool {
	matches := func(methods []history.Method) bool {
		return slices.EqualFunc(round, methods, func(op history.Op, m history.Method) bool {
			return op.Method == m && op.Thread == round[0].Thread
		})
	}
	return matches(g.Round) || slices.ContainsFunc(g.Others, matches)
}
