package cost

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

const (
	leastCapacity = 2
	// passingKeys is more keys than growsSlack and a small table could remember.
	passingKeys = 12_000
)

type setMethods struct{ add, remove, contains history.Method }

func (t *trial) setMethods() (methods setMethods, isSet bool) {
	find := func(name string) history.Method {
		return history.Method(slices.IndexFunc(t.Target.Spec.Methods, func(m history.Signature) bool {
			return m.Name == name && m.Args == 1 && m.Returns == history.Bool
		}))
	}
	methods = setMethods{find("Add"), find("Remove"), find("Contains")}
	return methods, min(methods.add, methods.remove, methods.contains) >= 0
}

// setUser calls a set from one thread, and checks every result. Keys leave in the order in which
// they came, and never return.
type setUser struct {
	setMethods
	*lab
	random         *rand.Rand
	added, removed int // the keys in between are present
	allowance      int // of work, for each update
}

func (t *trial) newSetUser(config model.Config) *setUser {
	methods, isSet := t.setMethods()
	if !isSet {
		refuse("it is for a set of ints, with the methods Add, Remove and Contains")
	}
	return &setUser{setMethods: methods, lab: t.newLab(config), random: t.rand(), allowance: setupPerKey}
}

// use builds a set and runs script as the main thread, which is fast since nobody watches it.
func (s *setUser) use(capacity int, script func()) {
	s.setupBudget = runBudget // each update brings more
	err := s.complete(capacity, script)
	if stopped, ok := errors.AsType[*stoppedError](err); ok && stopped.Kind == failure.Limit {
		stopped.Kind, stopped.Title = failure.Cost, "too slow to measure"
		stopped.Message = fmt.Sprintf("Adding %d keys and removing %d took more than %d steps a call, and one was at this line when the "+
			"steps ran out. Does a search pass only a few of the keys? If a table resizes, does it grow by a factor, so that resizes "+
			"become ever rarer?",
			s.added, s.removed, s.allowance)
	}
	must(err)
}

// onCore runs a part of the script where the lab's hooks tell of it.
func (s *setUser) onCore(part func()) {
	s.measuring = true
	s.together(1, s.limit-s.work(), func(int) { part() })
	s.measuring = false
}

func (s *setUser) expect(method history.Method, nthKey int, want bool) {
	key := workload.Scatter(nthKey)
	if s.object(history.Op{Method: method, Args: history.Args{key}}).OK != want && s.wrong == nil {
		s.halted = true
		s.wrong = s.stopped(failure.Result, failure.Site{}, fmt.Sprintf(
			"after one thread had added %d different keys and removed %d of them, %s(%d) returned %t where %t is right.",
			s.added, s.removed, s.methodName(method), key, !want, want))
	}
}

func (s *setUser) addNew() {
	s.limit += s.allowance
	s.expect(s.add, s.added, true)
	s.added++
}

func (s *setUser) removeOldest() {
	s.limit += s.allowance
	s.expect(s.remove, s.removed, true)
	s.removed++
}

func (s *setUser) findPresent() {
	s.expect(s.contains, s.removed+s.random.IntN(s.added-s.removed), true)
}

func (s *setUser) findAbsent() { s.expect(s.contains, s.added+s.random.IntN(1<<20), false) }

// fill adds keys until so many are present.
func (s *setUser) fill(keys int) {
	for s.added-s.removed < keys {
		s.run.Unwatched = s.work() < s.limit // else the picker must get to stop the run
		s.addNew()
	}
	s.run.Unwatched = false
}

// turnOver adds a total of keys, and removes old ones so that at most some are present.
func (s *setUser) turnOver(present, total int) {
	for s.fill(present); s.added < total; s.addNew() {
		s.removeOldest()
	}
}
