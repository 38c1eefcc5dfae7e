package checker

import (
	"maps"
	"math/rand/v2"
	"slices"

	"lockstep/checker/history"
)

// Sequential runs scenarios in which no calls overlap, under the scheduler so that a hang is seen
// for what it is. It gives a failure that [failure.Failure.NeedsThreads] only if it finds none that
// one caller can show alone.
func Sequential(target *Target, o Options) (Result, error) {
	if o.Replay != "" {
		return replay(target, o)
	}
	result, err := inTurns(target, o)
	if err != nil || result.Failure == nil || !result.Failure.NeedsThreads {
		return result, err
	}
	failed := NewDecoder(result.Failure.Replay).Scenario(target)
	alone, err := inTurns(target.forOneCaller(failed), o)
	if err == nil && alone.Failure == nil {
		alone.Failure = result.Failure
	}
	return alone, err
}

// severalTakeTurns reports whether s has no threads, but callers that the object can tell apart.
// Roles do not count: if no one id may both write and read, it takes two to use the object at all.
func (t *Target) severalTakeTurns(s Scenario) bool {
	if len(s.Threads) > 0 || !t.takesIDs() || len(callers(s)) <= 1 {
		return false
	}
	used := s.methods()
	return slices.ContainsFunc(t.forOneCaller(s).Sequential(NewRand(0, "roles")), func(alone Scenario) bool {
		own := alone.methods()
		return !slices.ContainsFunc(used, func(m history.Method) bool { return !slices.Contains(own, m) })
	})
}

// methods lists those that s calls.
func (s Scenario) methods() (methods []history.Method) {
	for _, op := range s.All() {
		if !slices.Contains(methods, op.Method) {
			methods = append(methods, op.Method)
		}
	}
	return methods
}

// callers lists the ids in the set-up and the aftermath of s, in rising order.
func callers(s Scenario) []int {
	ids := map[int]bool{}
	for _, op := range slices.Concat(s.Before, s.After) {
		ids[op.Thread] = true
	}
	return slices.Sorted(maps.Keys(ids))
}

// forOneCaller is the target with only those scenarios that one caller makes: its own and one more,
// each as the caller with the lowest or the highest id would make it alone.
func (t *Target) forOneCaller(first Scenario) *Target {
	alone := *t
	alone.Valid = func(s Scenario) bool { return len(callers(s)) <= 1 && (t.Valid == nil || t.Valid(s)) }
	alone.Sequential = func(r *rand.Rand) (scenarios []Scenario) {
		for _, s := range append([]Scenario{first}, t.Sequential(r)...) {
			if ids := callers(s); len(ids) <= 1 {
				scenarios = append(scenarios, s)
			} else {
				low, high := ids[0], ids[len(ids)-1]
				scenarios = append(scenarios, s.onlyBy(low), s.onlyBy(high), s.allBy(low), s.allBy(high))
			}
		}
		return slices.DeleteFunc(scenarios, func(s Scenario) bool { return !alone.Accepts(s) })
	}
	return &alone
}

// onlyBy leaves out the calls of all other ids.
func (s Scenario) onlyBy(id int) Scenario {
	others := func(op history.Op) bool { return op.Thread != id }
	s = s.Clone()
	s.Before, s.After = slices.DeleteFunc(s.Before, others), slices.DeleteFunc(s.After, others)
	return s
}

// allBy gives every call to one id.
func (s Scenario) allBy(id int) Scenario {
	s = s.Clone()
	for _, ops := range s.scripts() {
		for i := range *ops {
			(*ops)[i].Thread = id
		}
	}
	return s
}
