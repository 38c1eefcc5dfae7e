// Package rwmutex is the family of readers-writers locks.
package rwmutex

import (
	"math/rand/v2"
	"sync"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/families"
	"lockstep/families/mutex"
	"lockstep/hardware/workload"
)

// RWMutex lets in one writer, or any number of readers.
type RWMutex interface {
	mutex.Mutex
	RLock(id int)
	RUnlock(id int)
}

const (
	rLock = mutex.Unlock + 1 + iota
	rUnlock
)

var rounds = gen.Rounds{Round: mutex.Round, Others: [][]history.Method{{rLock, rUnlock}}}

// Bind grades the solution that newMutex makes.
func Bind[M RWMutex](newMutex func(n int) M) families.Family {
	object := mutex.Describe(func(int) RWMutex { return new(model) }, rounds)
	object.Ops = append(object.Ops,
		checker.Do1("RLock", RWMutex.RLock, checker.Caller), checker.Do1("RUnlock", RWMutex.RUnlock, checker.Caller).Releases())
	object.Condition, object.Scenarios.Generate, object.Scenarios.Sequential = mutex.Exclusion(rLock), generate, sequential
	readMostly := workload.Sections{
		Name: "read-mostly", Lock: mutex.Lock, Unlock: mutex.Unlock, RLock: rLock, RUnlock: rUnlock, ReadPercent: 90, Inside: 500, Outside: 50,
	}
	return families.Family{
		Target: object.Bind(func(n int) RWMutex { return newMutex(n) }), Baseline: object.Bind(func(int) RWMutex { return new(baseline) }),
		BaselineName: "sync.RWMutex",
		Promises:     []checker.Promise{progress.ReadersShare(rLock), progress.NoWriterStarves(rLock)},
		Workloads:    []workload.Workload{readMostly.Workload()},
	}
}

type model struct {
	checker.Waits
	written bool
	readers int
}

func (m *model) Lock(int)    { m.WaitUntil(!m.written && m.readers == 0); m.written = true }
func (m *model) Unlock(int)  { m.written = false }
func (m *model) RLock(int)   { m.WaitUntil(!m.written); m.readers++ }
func (m *model) RUnlock(int) { m.readers-- }

// baseline is Go's own readers-writers lock.
type baseline struct{ mu sync.RWMutex }

func (b *baseline) Lock(int)    { b.mu.Lock() }
func (b *baseline) Unlock(int)  { b.mu.Unlock() }
func (b *baseline) RLock(int)   { b.mu.RLock() }
func (b *baseline) RUnlock(int) { b.mu.RUnlock() }

// reads turns about so many rounds in a hundred into those of a reader.
func reads(r *rand.Rand, percent int, scripts ...[]history.Op) {
	rounds.Vary(func(round []history.Op) {
		if gen.Percent(r, percent) {
			round[0].Method, round[1].Method = rLock, rUnlock
		}
	}, scripts...)
}

// generate often sets one or two writers against a crowd of readers, and always does in an endless
// scenario, which is for starving them.
func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	s := rounds.Generate(r, shape)
	reads(r, 50, s.Before)
	switch {
	case shape.Threads > 64: // all of them must get in together, or after one writer
		reads(r, 100, s.Threads[r.IntN(2):]...)
	case shape.Endless || gen.OneIn(r, 4):
		writers := 1
		if len(s.Threads) > 2 && gen.OneIn(r, 2) {
			writers = 2
		}
		reads(r, 100, s.Threads[writers:]...)
	default:
		reads(r, gen.Pick(r, 30, 50, 70), s.Threads...)
	}
	// At the end both a reader and a writer must still get in.
	s.After = append(gen.Sequence(s.After[0].Thread, rLock, rUnlock), s.After...)
	return s
}

func sequential(r *rand.Rand) []checker.Scenario {
	scenarios := rounds.Sequential(r)
	for _, s := range scenarios {
		reads(r, gen.Pick(r, 10, 50, 50, 90), s.Before)
	}
	return scenarios
}
