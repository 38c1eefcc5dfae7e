// Package semaphore is the family of weighted semaphores whose callers may give up.
package semaphore

import (
	"context"
	"fmt"
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/families"
	"lockstep/families/admission"
)

// Semaphore lends out permits, several at a time.
type Semaphore interface {
	Acquire(ctx context.Context, n int) error
	Release(n int)
}

const (
	acquire history.Method = iota
	release
	cancel
)

const mostPermits = 300

var (
	weight  = checker.Amount(1, mostPermits)
	scripts = admission.Scripts{
		Deal: deal, Cancel: cancel,
		Give: func(ask history.Op) history.Op { return gen.Call(ask.Thread, release, ask.Args[1]) },
		Fits: func(permits int, ask history.Op) bool { return ask.Args[1] <= permits },
	}
)

// Object describes a semaphore.
var Object = checker.Object[Semaphore]{
	Name: "semaphore", Size: checker.Between(1, mostPermits).Counting("permits"),
	Model: func(permits int) Semaphore { return &model{free: permits} },
	Ops: []checker.Op[Semaphore]{
		acquire: checker.Ask2("Acquire", Semaphore.Acquire, checker.Context, weight).Tries(),
		release: checker.Do1("Release", Semaphore.Release, weight).Releases(),
	},
	Condition: admission.Condition(failure.Exclusion, "lends out too many permits"),
	Overdue: admission.Overdue("Do waiting calls each sit on a part of what they need? " +
		"Has one that gave up kept permits, or left without waking those behind it?"),
	Scenarios: scripts.Scenarios(), Limits: checker.Limits{Threads: admission.Threads},
}

// Bind grades the solution that newSemaphore makes.
func Bind[S Semaphore](newSemaphore func(permits int) S) families.Family {
	return families.Family{
		Target:   Object.Bind(func(permits int) Semaphore { return newSemaphore(permits) }),
		Promises: []checker.Promise{progress.ServedInOrder, scripts.Sleeps()},
	}
}

type model struct {
	checker.Waits
	free int
}

func (m *model) Acquire(ctx context.Context, n int) error {
	if ctx.Err() == nil {
		m.WaitUntil(m.free >= n)
		m.free -= n
	}
	return ctx.Err()
}

func (m *model) Release(n int) { m.free += n }

func (m *model) Describe() string { return fmt.Sprintf("had %d free", m.free) }

// deal mixes small claims with large ones, so that one Release can serve several, and one can block many.
func deal(r *rand.Rand, shape checker.Shape) admission.Claims {
	permits := gen.Pick(r, 1, 2, 2, 3, 3, 4, 5)
	if shape.Threads == 1 && shape.Calls > 40 && gen.OneIn(r, 8) {
		permits = mostPermits
	} else if shape.Threads > 8 && gen.OneIn(r, 2) {
		permits = shape.Threads
	}
	return admission.Claims{
		Size: permits, All: gen.Call(0, acquire, admission.Background, permits),
		Next: func() history.Op {
			return gen.Call(0, acquire, admission.Background, gen.Pick(r, 1, 1, permits, 1+r.IntN(permits), 1+r.IntN(permits)))
		},
	}
}
