// Package timedmutex is the family of locks whose waiters may give up.
package timedmutex

import (
	"math/rand/v2"
	"runtime"
	"time"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/families"
	"lockstep/families/mutex"
	"lockstep/hardware/workload"
)

// Mutex is a lock that a thread may also wait for only as long as its patience lasts.
type Mutex interface {
	mutex.Mutex
	TryLock(id int, patience time.Duration) bool
}

const tryLock = mutex.Unlock + 1

var rounds = gen.Rounds{Round: mutex.Round, Others: [][]history.Method{{tryLock, mutex.Unlock}}}

// Bind grades the solution that newMutex makes.
func Bind[M Mutex](newMutex func(n int) M) families.Family {
	object := mutex.Describe(func(int) Mutex { return new(model) }, rounds)
	object.Ops = append(object.Ops, checker.Ask2("TryLock", Mutex.TryLock, checker.Caller, checker.Patience))
	object.Condition, object.Scenarios.Generate, object.Scenarios.Sequential = newCondition, generate, sequential
	patient := mutex.Contended
	patient.Name, patient.Lock, patient.Patience = "patient", tryLock, time.Second
	return families.Family{
		Target: object.Bind(func(n int) Mutex { return newMutex(n) }), Baseline: object.Bind(func(int) Mutex { return new(baseline) }),
		BaselineName: "sync.Mutex",
		Promises:     []checker.Promise{progress.FCFS(mutex.Lock, tryLock)},
		Workloads:    []workload.Workload{mutex.Contended.Workload(), patient.Workload()},
	}
}

// model lets TryLock fail in any state. Whether it was right to is a matter of time.
type model struct {
	mutex.Model
	checker.Chooses
}

func (m *model) TryLock(id int, _ time.Duration) bool {
	if len(m.Holders) > 0 || m.Choose(2) == 1 {
		return false
	}
	m.Lock(id)
	return true
}

// baseline is Go's own lock, which can wait with a patience only by polling.
type baseline struct{ mutex.Baseline }

func (b *baseline) TryLock(_ int, patience time.Duration) bool {
	for start := time.Now(); !b.Mutex.TryLock(); runtime.Gosched() {
		if time.Since(start) >= patience {
			return false
		}
	}
	return true
}

var long = []time.Duration{time.Millisecond, time.Minute, time.Hour, checker.Forever}

// mix turns most rounds into tries. A queue breaks where some waiters leave and others stay.
func mix(r *rand.Rand, s checker.Scenario) {
	leavers := gen.Pick(r, 2, 5, 8) // of ten
	try := func(round []history.Op) {
		if r.IntN(10) < leavers {
			round[0] = gen.Call(round[0].Thread, tryLock, int(gen.Pick(r, checker.ShortPatiences...)))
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
