package rwmutex

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/checker/sim/sync"
	"lockstep/checker/spec"
	"lockstep/grader/job"
	"lockstep/internal/exercise"
)

// library is Go's own lock, under the scheduler.
type library struct{ mu sync.RWMutex }

func (l *library) Lock(int)    { l.mu.Lock() }
func (l *library) Unlock(int)  { l.mu.Unlock() }
func (l *library) RLock(int)   { l.mu.RLock() }
func (l *library) RUnlock(int) { l.mu.RUnlock() }

// exclusive treats readers as writers.
type exclusive struct{ library }

func (e *exclusive) RLock(id int)   { e.Lock(id) }
func (e *exclusive) RUnlock(id int) { e.Unlock(id) }

func TestPromisesOnGosOwnLocks(t *testing.T) {
	judge := func(newObject func(int) checker.Instance) []report.Promise {
		promises := []exercise.Promise{exercise.ReadersShare, exercise.NoWriterStarves}
		task := job.Job{Exercise: exercise.Exercise{Promises: promises}, Check: exercise.Progress, Seed: 1, Effort: 0.02}
		check, err := progress.Check(subject(newObject), task, func(float64) {})
		require.NoError(t, err)
		return check.Promises
	}
	for _, p := range judge(bind(func(int) *library { return new(library) })) {
		assert.Equal(t, report.Pass, p.Status, p.Name)
	}
	plain := judge(bind(func(int) *exclusive { return new(exclusive) }))
	require.Equal(t, report.Fail, plain[0].Status)
	assert.Equal(t, 2, plain[0].Finding.Trace.Calls, "two readers show it")
	assert.Equal(t, report.Pass, plain[1].Status, "a mutex that serves in order starves nobody")
}

func TestScenariosKeepTheContract(t *testing.T) {
	r := checker.NewRand(1, "test")
	for range 200 {
		require.True(t, rounds.Valid(generate(r, checker.Shape{Threads: 3, Calls: 2})))
	}
	mismatched := checker.Scenario{Size: 1, Before: []history.Op{gen.Call(0, rLock), gen.Call(0, spec.Unlock)}}
	assert.False(t, rounds.Valid(mismatched))
}
