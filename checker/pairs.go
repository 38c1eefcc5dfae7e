package checker

import (
	"iter"
	"slices"

	"lockstep/checker/history"
)

// This file lists every scenario of two threads with up to two calls each, over small arguments. It asks no
// generator, so only [Target.Accepts] keeps it to the object's contract.

const (
	// smallValues is how many numbers of each argument are tried, from 0 or as near as it allows.
	smallValues = 2
	// mostScripts bounds the different things that one thread may do, and so the scenarios.
	mostScripts = 400
)

// pairs gives those scenarios, the short ones first, or none if there are too many. Each starts on a new
// object of the smallest size that it fits.
func (t *Target) pairs() iter.Seq[Scenario] {
	return func(yield func(Scenario) bool) {
		rounds := t.smallRounds()
		scripts, probes := scriptsOf(rounds), t.probesAmong(rounds)
		for j, b := range scripts {
			for _, a := range scripts[:j+1] {
				for _, s := range t.bothWays(a, b) {
					if !yield(t.inspected(s, probes)) {
						return
					}
				}
			}
		}
	}
}

func scriptsOf(rounds [][]history.Op) [][]history.Op {
	if len(rounds)*len(rounds) > mostScripts {
		return nil
	}
	scripts := slices.Clone(rounds)
	for _, first := range rounds {
		for _, second := range rounds {
			script := slices.Concat(first, second) // which may be a round too, if its first call can stand alone
			if !slices.ContainsFunc(scripts, func(known []history.Op) bool { return slices.Equal(known, script) }) {
				scripts = append(scripts, script)
			}
		}
	}
	return scripts
}

// bothWays gives two scripts to two threads. Where callers have no ids, a scenario stands for its mirror image too.
func (t *Target) bothWays(a, b []history.Op) (scenarios []Scenario) {
	if s, ok := t.fitted(a, b); ok {
		scenarios = append(scenarios, s)
	}
	if slices.Equal(a, b) || scenarios != nil && !t.takesIDs() {
		return scenarios
	}
	if s, ok := t.fitted(b, a); ok {
		scenarios = append(scenarios, s)
	}
	return scenarios
}

// smallRounds gives each call with small arguments, alone or with a call that releases what it has taken.
func (t *Target) smallRounds() (rounds [][]history.Op) {
	usable := func(round ...history.Op) bool {
		_, first := t.fitted(round)
		_, second := t.fitted(nil, round)
		return first || second
	}
	calls := t.smallCalls()
	if len(calls) > mostScripts {
		return nil
	}
	for _, op := range calls {
		if usable(op) {
			rounds = append(rounds, []history.Op{op})
		}
		for _, release := range calls {
			if t.methods[release.Method].Releases && release == t.undoing(op, release) && usable(op, release) {
				rounds = append(rounds, []history.Op{op, release})
			}
		}
	}
	return rounds
}

// smallCalls gives a list just one row, and leaves the items to be numbered.
func (t *Target) smallCalls() (calls []history.Op) {
	for i, m := range t.methods {
		ops := []history.Op{{Method: history.Method(i), List: history.ListOf(make([]int, len(m.columns())))}}
		for place := range m.Args + len(m.columns()) {
			var varied []history.Op
			for _, op := range ops {
				for offset := range smallValues {
					if op := t.withSmall(op, place, offset); !slices.Contains(varied, op) && len(varied) <= mostScripts {
						varied = append(varied, op)
					}
				}
			}
			ops = varied
		}
		calls = append(calls, ops...)
	}
	return calls
}

func (t *Target) withSmall(op history.Op, place, offset int) history.Op {
	t.eachNumberOf(&op, func(d *domain, n int) int {
		if place--; place != -1 || d == Item.domain {
			return n
		}
		return d.nearZero() + min(offset, d.last-d.nearZero())
	})
	return op
}

// fitted makes a scenario of a script for each thread, if the object has a size for it. Its items all differ.
func (t *Target) fitted(scripts ...[]history.Op) (s Scenario, ok bool) {
	const sizes = 32
	for id, script := range scripts {
		if script = slices.Clone(script); script != nil {
			s.Threads = append(s.Threads, script)
		}
		for i := range script {
			script[i].Thread = id
		}
	}
	items := 0
	t.eachNumber(&s, func(d *domain, n int) int {
		if d != Item.domain {
			return n
		}
		items++
		return items
	})
	for s.Size = t.leastSize(); s.Size < t.leastSize()+sizes; s.Size++ {
		if ok = t.Accepts(s); ok || t.size == nil {
			break
		}
	}
	return s, ok
}

// probesAmong repeats the rounds that store no item, to expose the state. A lone one drains a container.
func (t *Target) probesAmong(rounds [][]history.Op) [][]history.Op {
	const stored = 4
	probes := slices.DeleteFunc(slices.Clone(rounds), func(round []history.Op) bool {
		return slices.Contains(t.methods[round[0].Method].domains(), Item.domain)
	})
	return slices.Repeat(probes, 1+stored/max(len(probes), 1))
}

// inspected ends s with those probes that the contract allows there.
func (t *Target) inspected(s Scenario, probes [][]history.Op) Scenario {
	for _, round := range probes {
		longer := s
		if longer.After = slices.Concat(s.After, round); t.Accepts(longer) {
			s = longer
		}
	}
	return s
}
