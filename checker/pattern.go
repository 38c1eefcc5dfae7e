package checker

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"lockstep/checker/history"
)

// pattern is two rounds of calls from one of an object's own scenarios. Longer scenarios are made by
// repeating them, and kept if the object accepts them, so this needs to know nothing of its contract.
type pattern struct {
	*Target
	base Scenario // its calls end each scenario, to expose the state
	a, b []history.Op
	keys bool // each repeat has new keys, and not only new items
}

// rounds splits a script into calls, each with the one that releases it.
func (t *Target) rounds(ops []history.Op) (rounds [][]history.Op) {
	for len(ops) > 0 {
		length := 1
		if len(ops) > 1 && t.methods[ops[1].Method].Releases && ops[1].Thread == ops[0].Thread {
			length = 2
		}
		rounds, ops = append(rounds, ops[:length]), ops[length:]
	}
	return rounds
}

// patterns gives one for each two methods, or a few if there is only one method.
func (t *Target) patterns(bases []Scenario) (patterns []pattern) {
	type kind struct{ a, b, length int }
	seen, each := map[kind]int{}, 1
	if len(t.methods) == 1 {
		each = 3
	}
	for _, base := range bases {
		rounds := t.rounds(slices.Concat(base.Threads...))
		if len(base.Threads) == 0 {
			rounds = t.rounds(base.Before)
		}
		for _, a := range rounds {
			for _, b := range rounds {
				if k := (kind{int(a[0].Method), int(b[0].Method), 2*len(a) + len(b)}); seen[k] < each {
					seen[k]++
					patterns = append(patterns, pattern{t, base, a, b, true}, pattern{t, base, a, b, false})
				}
			}
		}
	}
	return patterns
}

// nth appends the i-th repeat of a round.
func (p pattern) nth(ops, round []history.Op, i int) []history.Op {
	const firstItem = 1000 // clear of the base's
	for _, op := range round {
		p.eachNumberOf(&op, func(d *domain, n int) int {
			switch first := d.nearZero(); {
			case d == Item.domain:
				return firstItem + len(ops)
			case p.keys && d.shrink == renumber && d.last-first < i:
				return first + i%(d.last-first+1)
			case p.keys && d.shrink == renumber:
				return first + i
			default:
				return n
			}
		})
		ops = append(ops, op)
	}
	return ops
}

func (p pattern) times(ops, round []history.Op, count int) []history.Op {
	ops = slices.Grow(ops, max(count, 0)*len(round))
	for i := range count {
		ops = p.nth(ops, round, i)
	}
	return ops
}

// cycle has a and b take turns, which moves indices and stamps on.
func (p pattern) cycle(count int) []history.Op { return p.cycleHolding(0, count) }

// cycleHolding keeps a so many repeats ahead of b, until the end.
func (p pattern) cycleHolding(lead, count int) []history.Op {
	ops := make([]history.Op, 0, max(count, 0)*(len(p.a)+len(p.b)))
	for i := range lead + count {
		if i < count {
			ops = p.nth(ops, p.a, i)
		}
		if i >= lead {
			ops = p.nth(ops, p.b, i-lead)
		}
	}
	return ops
}

// gaps has just so many of a between two of b, and one fewer, and one more. A counter may then seem not to have moved.
func (p pattern) gaps(count int) []history.Op {
	ops := p.nth(nil, p.b, 0)
	for _, gap := range []int{count - 1, count, count + 1} {
		ops = p.nth(p.times(ops, p.a, gap), p.b, 0)
	}
	return ops
}

// fill has so many of a, and then as many of b.
func (p pattern) fill(count int) []history.Op { return p.times(p.times(nil, p.a, count), p.b, count) }

// probed follows each round of a script with probes: for that round's key, and for those of some older ones.
func (p pattern) probed(r *rand.Rand, script, probes []history.Op, older int) (ops []history.Op) {
	rounds := p.rounds(script)
	for i, round := range rounds {
		ops = append(ops, round...)
		for _, probe := range probes {
			ops = append(ops, p.undoing(round[0], probe))
			for range older {
				ops = append(ops, p.undoing(rounds[r.IntN(i+1)][0], probe))
			}
		}
	}
	return ops
}

// probes gives a call of each other method that changes nothing in an object which a is filling.
func (p pattern) probes(patterns []pattern) (probes []history.Op) {
	size, filling := p.roomFor(sample)[0], p.times(nil, p.a, sample)
	filled, tried := p.machine.after(size, filling), map[history.Method]bool{p.a[0].Method: true}
	for _, q := range patterns {
		if probe := q.b[0]; len(q.b) == 1 && !tried[probe.Method] {
			tried[probe.Method] = true
			ops := p.probed(NewRand(0, "probes"), filling, q.b, 1)
			if p.growth(size, ops) >= 0 && slices.Equal(p.machine.after(size, ops), filled) {
				probes = append(probes, probe)
			}
		}
	}
	return probes
}

func (p pattern) scenario(size int, ops []history.Op) Scenario {
	return Scenario{Size: size, Before: append(ops, p.base.Before...)}
}

// sample is how often a pattern is repeated to see what it does.
const sample = 24

// growth is how much some calls add to the model's state. It is -1 if they break the contract, or wait.
func (p pattern) growth(size int, ops []history.Op) int {
	if !p.Accepts(p.scenario(size, slices.Clip(ops))) {
		return -1
	} else if p.machine == nil {
		return 0
	}
	state := p.machine.after(size, ops)
	if state == nil {
		return -1
	}
	return max(len(state)-len(p.machine.start), 0)
}

// steady reports whether the object stays small, however long a script of that kind is.
func (p pattern) steady(script func(int) []history.Op) bool {
	growth := p.growth(p.base.Size, script(sample))
	return growth >= 0 && p.growth(p.base.Size, script(2*sample)) == growth
}

// changes counts how many of a, b and a again change the model, once it has had one of each.
func (p pattern) changes() (count int) {
	if p.machine == nil {
		return 0
	}
	ops := p.cycle(1)
	for i, round := range [][]history.Op{p.a, p.b, p.a} {
		before := p.machine.after(p.base.Size, ops)
		if ops = p.nth(ops, round, 1+i/2); !slices.Equal(before, p.machine.after(p.base.Size, ops)) {
			count++
		}
	}
	return count
}

// roomFor lists the sizes with which so many of a leave as many items: the base's own if the object
// grows, and a capacity that is just enough.
func (p pattern) roomFor(items int) (sizes []int) {
	filling := p.times(nil, p.a, min(items, longScript))
	holds := func(size int) bool { return p.growth(size, filling) >= len(filling)/len(p.a) }
	if holds(p.base.Size) {
		sizes = append(sizes, p.base.Size)
	}
	power := 1 << bits.Len(uint(items-1))
	if candidates := []int{items, power, 2 * power, 4 * power}; p.size != nil && !p.takesIDs() {
		if i := slices.IndexFunc(candidates, holds); i >= 0 {
			sizes = append(sizes, candidates[i])
		}
	}
	return sizes
}

// drainers gives, for each round that fills the object, the pattern that empties it best.
func drainers(patterns []pattern) (best []pattern) {
	left := func(p pattern, size int) int { return p.growth(size, p.fill(sample)) }
	for _, p := range patterns {
		sizes := p.roomFor(sample)
		if len(sizes) == 0 || left(p, sizes[0]) < 0 {
			continue
		}
		switch i := slices.IndexFunc(best, func(q pattern) bool { return q.a[0].Method == p.a[0].Method }); {
		case i < 0:
			best = append(best, p)
		case left(p, sizes[0]) < left(best[i], best[i].roomFor(sample)[0]):
			best[i] = p
		}
	}
	return best
}

// busiest gives the patterns that keep the object small under a script, those that change it most first.
func busiest(patterns []pattern, script func(pattern, int) []history.Op) (steady []pattern) {
	for _, p := range patterns {
		if p.steady(func(count int) []history.Op { return script(p, count) }) {
			steady = append(steady, p)
		}
	}
	steady = slices.CompactFunc(steady, func(p, q pattern) bool { return slices.Equal(script(p, 2), script(q, 2)) })
	slices.SortStableFunc(steady, func(p, q pattern) int { return q.changes() - p.changes() })
	return steady
}
