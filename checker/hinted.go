package checker

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"lockstep/checker/history"
)

// This file bends an object's own scenarios towards a number. Each edit may break the object's
// contract, so its result must be put to [Target.Accepts].

// withValue replaces one of the numbers in s, wherever it stands, by the value.
func (t *Target) withValue(s Scenario, value int, which func(count int) int) (Scenario, bool) {
	numbers, domains := t.numbers(s)
	var fitting []int
	for i, d := range domains {
		if d.shrink != keep && d.has(value) {
			fitting = append(fitting, i)
		}
	}
	if len(fitting) == 0 {
		return s, false
	}
	s, old := s.Clone(), fitting[which(len(fitting))]
	t.eachNumber(&s, func(d *domain, n int) int {
		if d == domains[old] && n == numbers[old] {
			return value
		}
		return n
	})
	return s, t.Accepts(s)
}

// withSize makes the object for another size. Its callers get ids that are high, or that a power of two
// or a hint would confuse.
func (t *Target) withSize(r *rand.Rand, s Scenario, size int) (Scenario, bool) {
	s = s.Clone()
	if s.Size = size; !t.takesIDs() {
		return s, t.Accepts(s)
	}
	top := size - 1
	free := []int{top, top - pick(r, 1, 8, 16, 32, 64, size/2), top - 1, 1, top - 2, 2}
	ids := map[int]int{}
	if oneIn(r, 2) { // some objects give thread 0 a role
		ids[0] = 0
	}
	for _, ops := range s.scripts() {
		for i := range *ops {
			op := &(*ops)[i]
			if _, known := ids[op.Thread]; !known {
				free = slices.DeleteFunc(append(free, r.IntN(size)), func(id int) bool { return id < 0 || slices.Contains(slices.Collect(maps.Values(ids)), id) })
				if len(free) == 0 {
					return s, false
				}
				ids[op.Thread] = free[0]
			}
			op.Thread = ids[op.Thread]
		}
	}
	return s, t.Accepts(s)
}

// aged uses the object about so many times before s begins, so that its threads meet as a count comes
// round. If it may fill, the calls may also be ones that leave that many items.
func (t *Target) aged(r *rand.Rand, s Scenario, count int, mayFill bool) (Scenario, bool) {
	rounds := t.rounds(s.All())
	p := pattern{t, Scenario{Size: s.Size}, pick(r, rounds...), pick(r, rounds...), oneIn(r, 2)}
	count = max(count/pick(r, 1, 1, 2)-r.IntN(4), 1)
	var past []history.Op
	switch {
	case mayFill && count < t.Limits.Items && oneIn(r, 2):
		past = p.times(nil, p.a, count)
	case p.steady(p.cycle):
		past = p.cycle(count)
	}
	s = s.Clone()
	s.Before = append(past, s.Before...)
	return s, past != nil && t.Accepts(s) && (t.machine == nil || t.machine.after(s.Size, s.Before) != nil)
}

// pastHints raises the amounts of op that have a limit just past the largest hint within that limit.
func (t *Target) pastHints(op history.Op, hints []int) (_ history.Op, raised bool) {
	t.eachNumberOf(&op, func(d *domain, n int) int {
		counted := slices.ContainsFunc(t.methods[op.Method].params, func(p param) bool { return p.domain == d && p.counts != "" })
		if amounts := around(hints, fewest, d.last); counted && len(amounts) > 0 {
			n, raised = slices.Max(amounts), true
			return n + min(1, d.last-n)
		}
		return n
	})
	return op, raised
}

// wraps lists the powers of two, from a byte's up to last, that the hints have as a width or as a mask.
func wraps(hints []int, last int) []int {
	return slices.DeleteFunc(around(hints, 1<<7, last), func(n int) bool { return n&(n-1) != 0 })
}

// fewest is the least count or size that is worth a scenario of its own. Ordinary ones cover the rest.
const fewest = 5

// Hinted works one of some numbers into a scenario, as a value or as the object's age. It keeps the
// object as small as it was, so that a bound on the steps of a call still applies.
func (t *Target) Hinted(r *rand.Rand, s Scenario, hints []int) (Scenario, bool) {
	ages := around(hints, fewest, min(t.Limits.Calls/2, 5000))
	if len(ages) > 0 && oneIn(r, 2) {
		return t.aged(r, s, pick(r, ages...), false)
	}
	if values := valuesAround(hints); len(values) > 0 {
		return t.withValue(s, pick(r, values...), r.IntN)
	}
	return s, false
}

func valuesAround(hints []int) []int {
	values := around(hints, math.MinInt, math.MaxInt)
	for _, hint := range hints {
		values = append(values, -hint)
	}
	return slices.DeleteFunc(values, func(n int) bool { return -2 < n && n < fewest })
}
