// Package rwmutex is the family of readers-writers locks.
package rwmutex

import (
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/spec"
	"lockstep/families/mutex"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// RWMutex lets in one writer, or any number of readers.
type RWMutex interface {
	mutex.Mutex
	RLock(id int)
	RUnlock(id int)
}

// Main grades the solution that newMutex makes.
func Main[M RWMutex](newMutex func(n int) M) {
	harness.Main(harness.Family{
		Subject:   func(exercise.Bounds) *checker.Subject { return subject(bind(newMutex)) },
		Workloads: workloads, Baseline: bind(newBaseline),
	})
}

func bind[M RWMutex](newMutex func(n int) M) func(int) checker.Object {
	return func(n int) checker.Object {
		lock := checker.Built(newMutex(n))
		return func(op history.Op) history.Result {
			switch op.Method {
			case spec.Lock:
				lock.Lock(op.Thread)
			case spec.Unlock:
				lock.Unlock(op.Thread)
			case rLock:
				lock.RLock(op.Thread)
			default:
				lock.RUnlock(op.Thread)
			}
			return history.Result{}
		}
	}
}

var rounds = gen.Rounds{
	Round:  []history.Method{spec.Lock, spec.Unlock},
	Others: [][]history.Method{{rLock, rUnlock}},
}

func subject(newObject func(int) checker.Object) *checker.Subject {
	shares := []history.Method{rLock}
	return &checker.Subject{
		Spec: rwSpec, New: newObject, Sized: true,
		Condition: &mutex.Exclusion{Spec: rwSpec, Shares: shares}, Breach: report.KindExclusion,
		Sequential: sequential, Generate: generate, Valid: rounds.Valid,
		Shares: shares,
	}
}

// reads turns about so many rounds in a hundred into those of a reader.
func reads(r *rand.Rand, percent int, scripts ...[]history.Op) {
	rounds.Vary(func(round []history.Op) {
		if r.IntN(100) < percent {
			round[0].Method, round[1].Method = rLock, rUnlock
		}
	}, scripts...)
}

// generate often sets one or two writers against a crowd of readers, and always does in an endless
// scenario, which is for starving them.
func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	s := rounds.Generate(r, shape)
	reads(r, 50, s.Before)
	if shape.Endless || gen.OneIn(r, 4) {
		writers := 1
		if len(s.Threads) > 2 && gen.OneIn(r, 2) {
			writers = 2
		}
		reads(r, 100, s.Threads[writers:]...)
	} else {
		reads(r, gen.Pick(r, 30, 50, 70), s.Threads...)
	}
	// At the end both a reader and a writer must still get in.
	id := s.After[0].Thread
	s.After = append([]history.Op{gen.Call(id, rLock), gen.Call(id, rUnlock)}, s.After...)
	return s
}

func sequential(r *rand.Rand) []checker.Scenario {
	scenarios := rounds.Sequential(r)
	for _, s := range scenarios {
		reads(r, gen.Pick(r, 10, 50, 50, 90), s.Before)
	}
	return scenarios
}
