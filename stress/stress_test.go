package stress

import (
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/spec"
	"lockstep/internal/exercise"
	"lockstep/internal/job"
	"lockstep/checker/failure"
)

// subjectOf has each thread repeat the given methods.
func subjectOf(s *history.Spec, newObject func(int) checker.Instance, methods ...history.Method) *checker.Target {
	return &checker.Target{
		Spec: s, New: newObject, Condition: history.Linearizable(s), Breach: failure.Consistency,
		Generate: func(r *rand.Rand, shape checker.Shape) checker.Scenario {
			scenario := checker.Scenario{Size: shape.Threads, Threads: make([][]history.Op, shape.Threads)}
			for thread := range scenario.Threads {
				for i := range shape.Calls * len(methods) {
					op := history.Op{Thread: thread, Method: methods[i%len(methods)]}
					if s.Methods[op.Method].Args > 0 {
						op.Args[0] = r.IntN(100)
					}
					scenario.Threads[thread] = append(scenario.Threads[thread], op)
				}
			}
			return scenario
		},
	}
}

// locked is right by construction: it is the specification under a lock.
func locked(s *history.Spec) func(int) checker.Instance {
	return func(int) checker.Instance {
		var state history.State
		changed := sync.NewCond(new(sync.Mutex))
		return func(op history.Op) history.Result {
			changed.L.Lock()
			defer changed.L.Unlock()
			for {
				if next, result, ready := s.Apply(state, op); ready {
					state = next
					changed.Broadcast()
					return result
				}
				changed.Wait()
			}
		}
	}
}

func check(t *testing.T, target *checker.Target, effort float64, replay string) report.Check {
	t.Helper()
	j := job.Job{Exercise: exercise.Exercise{ID: "a/b"}, Seed: 1, Effort: effort, Replay: replay}
	result, err := Check(target, j, func(float64) {})
	require.NoError(t, err)
	return result
}

// A search ends at its first finding, so tests that expect one can afford to be patient.
const untilFound = 100

func TestRightCodePasses(t *testing.T) {
	result := check(t, subjectOf(spec.Queue, locked(spec.Queue), spec.Enqueue, spec.Dequeue), 0.2, "")
	assert.Equal(t, report.Pass, result.Status)
	assert.Positive(t, result.Schedules)
}

func TestALostUpdateFailsAndReplays(t *testing.T) {
	target := subjectOf(spec.Counter, func(int) checker.Instance {
		var count atomic.Int64
		return func(history.Op) history.Result {
			value := count.Load()
			runtime.Gosched()
			count.Store(value + 1)
			return history.Result{Value: int(value)}
		}
	}, spec.Next)
	result := check(t, target, untilFound, "")
	require.Equal(t, report.Fail, result.Status)
	assert.Equal(t, failure.Consistency, result.Finding.Kind)
	assert.Contains(t, result.Finding.Message, "had to return")
	last := result.Finding.Trace.Events[len(result.Finding.Trace.Events)-1]
	assert.True(t, last.Blamed && last.Kind == failure.EventReturn, "the trace ends at the fault")

	assert.Equal(t, report.Fail, check(t, target, 1, result.Finding.Replay).Status)
}

func TestCallsThatOnlyLookAreLeftOut(t *testing.T) {
	target := subjectOf(spec.Set, func(int) checker.Instance {
		return func(history.Op) history.Result { return history.Result{} }
	})
	ops := []history.Op{{Method: spec.Contains}, {Method: spec.Remove}, {Method: spec.Add}, {Method: spec.Add}}
	result, err := Repeat(target, checker.Scenario{Before: ops}, 0)
	require.NoError(t, err)
	assert.Equal(t, []failure.Event{
		{Kind: failure.EventCall, Text: "Add(0)", Blamed: true},
		{Kind: failure.EventReturn, Text: "false", Blamed: true},
	}, result.Finding.Trace.Events)
}

func TestAPanicPointsAtTheStudentsLine(t *testing.T) {
	result := check(t, subjectOf(spec.Counter, func(int) checker.Instance { return studentCode }, spec.Next), 1, "")
	require.Equal(t, report.Fail, result.Status)
	assert.Equal(t, failure.Panic, result.Finding.Kind)
	assert.Equal(t, failure.Site{File: "a/b/counter.go", Line: 8}, result.Finding.Site)
	assert.Regexp(t, `^Next\(\d\) panicked: oops$`, result.Finding.Message)
}

func TestAPanicOfOursIsAnError(t *testing.T) {
	target := subjectOf(spec.Counter, func(int) checker.Instance { panic("ours") }, spec.Next)
	_, err := Check(target, job.Job{Effort: 1}, func(float64) {})
	assert.ErrorContains(t, err, "outside the submission: ours")
}

func TestAHangIsInconclusive(t *testing.T) {
	release := make(chan struct{})
	defer close(release)
	s := newSession(subjectOf(spec.Counter, func(int) checker.Instance {
		return func(history.Op) history.Result { <-release; return history.Result{} }
	}, spec.Next), "a/b", func(float64) {})
	s.patience = 5
	result, err := s.search(checker.NewRand(1, ""), time.Minute)
	require.NoError(t, err)
	assert.Equal(t, report.Inconclusive, result.Status)
	assert.Contains(t, result.Reason, "did not end in time")
}

func TestWaitingForALockThatIsNeverReleasedIsNoHang(t *testing.T) {
	assert.Equal(t, report.Pass, check(t, subjectOf(spec.Mutex, locked(spec.Mutex), spec.Lock), 0.05, "").Status)
}

func TestASpinLockThatNeverYieldsEndsOnOneCore(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	target := subjectOf(spec.Mutex, func(int) checker.Instance {
		var drawn, served atomic.Int64
		return func(op history.Op) history.Result {
			if op.Method == spec.Unlock {
				served.Add(1)
				return history.Result{}
			}
			for ticket := drawn.Add(1) - 1; served.Load() != ticket; {
				continue
			}
			return history.Result{}
		}
	}, spec.Lock, spec.Unlock)
	assert.Equal(t, report.Pass, check(t, target, 0.2, "").Status)
}

func TestADamagedTokenIsRefused(t *testing.T) {
	token := job.Token{Exercise: "a/b", Check: exercise.Stress, Run: []byte{1}}
	_, err := Check(subjectOf(spec.Queue, locked(spec.Queue)), job.Job{Replay: token.String()}, func(float64) {})
	assert.ErrorIs(t, err, failure.ErrBadToken)
}

// The check itself runs under the race detector, so give -race for its true rate.
func BenchmarkJudgedSchedules(b *testing.B) {
	target := subjectOf(spec.Queue, locked(spec.Queue), spec.Enqueue, spec.Dequeue, spec.Enqueue)
	scenario := target.Generate(checker.NewRand(1, ""), checker.Shape{Threads: 3, Calls: 1})
	judged := 0
	for b.Loop() {
		result, err := Repeat(target, scenario, 100*time.Millisecond)
		require.NoError(b, err)
		judged += result.Schedules
	}
	b.ReportMetric(float64(judged)/b.Elapsed().Seconds(), "schedules/s")
}

func studentCode(history.Op) history.Result {
	/*line lockstep/submission/a/b/counter.go:8*/ panic("oops")
}
