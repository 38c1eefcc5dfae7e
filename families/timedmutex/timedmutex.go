// Package timedmutex is the family of locks whose waiters may give up.
package timedmutex

import (
	"math/rand/v2"
	"time"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/spec"
	"lockstep/families/mutex"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Mutex is a lock that a thread may also wait for only as long as its patience lasts.
type Mutex interface {
	mutex.Mutex
	TryLock(id int, patience time.Duration) bool
}

// Main grades the solution that newMutex makes.
func Main[M Mutex](newMutex func(n int) M) {
	harness.Main(harness.Family{
		Subject:   func(exercise.Bounds) *checker.Subject { return subject(bind(newMutex)) },
		Workloads: workloads, Baseline: bind(newBaseline),
	})
}

// bind gives a TryLock that fails the time that it waited as its result's Value.
func bind[M Mutex](newMutex func(n int) M) func(int) checker.Object {
	return func(n int) checker.Object {
		lock := checker.Built(newMutex(n))
		return func(op history.Op) history.Result {
			switch op.Method {
			case spec.Lock:
				lock.Lock(op.Thread)
			case spec.Unlock:
				lock.Unlock(op.Thread)
			default:
				began := gen.Now()
				if lock.TryLock(op.Thread, time.Duration(op.Args[0])) {
					return history.Result{OK: true}
				}
				return history.Result{Value: int(gen.Now() - began)}
			}
			return history.Result{}
		}
	}
}

var rounds = gen.Rounds{
	Round:  []history.Method{spec.Lock, spec.Unlock},
	Others: [][]history.Method{{tryLock, spec.Unlock}},
}

func subject(newObject func(int) checker.Object) *checker.Subject {
	c := newCondition()
	return &checker.Subject{
		Spec: timedSpec, New: newObject, Sized: true,
		Condition: c, Breach: report.KindExclusion, Classify: c.classify,
		Sequential: sequential, Generate: generate, Valid: valid,
		Acquires: []history.Method{spec.Lock, tryLock},
	}
}

const forever = gen.Forever

var long = []time.Duration{time.Millisecond, time.Minute, time.Hour, forever}

// mix turns most rounds into tries. A queue breaks where some waiters leave and others stay.
func mix(r *rand.Rand, s checker.Scenario) {
	leavers := gen.Pick(r, 2, 5, 8) // of ten
	try := func(round []history.Op) {
		if r.IntN(10) < leavers {
			round[0] = gen.Call(round[0].Thread, tryLock, int(gen.Pick(r, gen.ShortPatiences...)))
		} else if gen.OneIn(r, 2) {
			round[0] = gen.Call(round[0].Thread, tryLock, int(gen.Pick(r, long...)))
		}
	}
	rounds.Vary(try, s.Before)
	rounds.Vary(try, s.Threads...)
}

// generate leaves the last round a Lock, which shows whether the lock still works.
func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	s := rounds.Generate(r, shape)
	mix(r, s)
	return s
}

func sequential(r *rand.Rand) []checker.Scenario {
	scenarios := rounds.Sequential(r)
	for _, s := range scenarios {
		mix(r, s)
	}
	return scenarios
}

func valid(s checker.Scenario) bool {
	for _, op := range gen.All(s) {
		if patience := time.Duration(op.Args[0]); patience < 0 || patience > forever {
			return false
		}
	}
	return rounds.Valid(s)
}
