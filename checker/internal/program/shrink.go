package program

import (
	"slices"

	"lockstep/checker/search"
)

// Budgets of the stages of shrinking, in steps.
const droppingBudget, switchesBudget = 3_000_000, 600_000

// shrink looks for a simpler plan that has the same verdict. If the plan itself no longer has, it is left alone.
func (p *Program) shrink(pl *plan, v verdict) *plan {
	fails := func(candidate *plan) bool { return p.replay(candidate) == v }
	pl = p.dropTurns(pl, fails)
	if witness := pl.Witness; witness != nil {
		with := func(witness *plan) *plan {
			made := *pl
			made.Witness = witness
			return &made
		}
		pl = with(p.dropTurns(witness, func(candidate *plan) bool { return fails(with(candidate)) }))
	}
	const mostPreemptions = 2
	for bound := 0; bound <= mostPreemptions && bound+2 < len(pl.Turns); bound++ {
		strategy := &search.Exhaustive{Bound: bound}
		for until := p.spent + switchesBudget/(mostPreemptions+1); p.spent < until && strategy.Begin(); {
			if p.try(pl, strategy) != v {
				continue
			}
			if found := p.dropTurns(p.recorded(), fails); len(found.Turns) <= len(pl.Turns) {
				return found
			}
			return pl
		}
	}
	return pl
}

// dropTurns tries the plan without its dice, and without ever shorter stretches of its turns.
func (p *Program) dropTurns(pl *plan, fails func(*plan) bool) *plan {
	best, until := *pl, p.spent+droppingBudget
	improves := func(candidate plan) bool {
		better := fails(&candidate)
		if better {
			best = candidate
		}
		return better
	}
	if plain := best; plain.Dice != 0 {
		plain.Dice = 0
		improves(plain)
	}
	for length := len(best.Turns); length > 0; length /= 2 {
		for end := len(best.Turns); end > 0 && p.spent < until; end -= length {
			candidate := best
			candidate.Turns = slices.Delete(slices.Clone(best.Turns), max(end-length, 0), end)
			improves(candidate)
		}
	}
	return &best
}
