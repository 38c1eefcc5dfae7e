package stress

import (
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
)

func TestALongRunReachesALatePanic(t *testing.T) {
	const late = 700
	target := counter(func() nextFunc {
		var count atomic.Int64
		return func() int {
			if count.Add(1) == late {
				studentCode()
			}
			return 0
		}
	})
	result, err := newSession(target, nil).runLong(checker.NewRand(1, ""), time.Minute)
	require.NoError(t, err)
	require.NotNil(t, result.Failure)
	assert.Equal(t, failure.Panic, result.Failure.Kind)
	assert.LessOrEqual(t, len(result.Failure.Trace.Events), 2*longThreads)
	assert.NoError(t, checker.NewDecoder(result.Failure.Replay).Err())
}

func TestAnOverdueRunLeavesNobodyWaiting(t *testing.T) {
	const threads, calls = 3, 100_000
	var arrived atomic.Int64
	barrier := counter(func() nextFunc {
		return func() int {
			for round := (arrived.Add(1) + threads - 1) / threads; arrived.Load() < round*threads; {
				runtime.Gosched()
			}
			time.Sleep(time.Millisecond)
			return 0
		}
	})
	for name, target := range map[string]*checker.Target{
		"at a barrier": barrier,
		"for a lock":   repeating(mutex.Bind(func(int) sync.Locker { return new(sync.Mutex) }), lock, unlock),
	} {
		r := start(target, target.Generate(checker.NewRand(1, ""), checker.Shape{Threads: threads, Calls: calls}))
		for r.clock.now() < 10 {
			runtime.Gosched()
		}
		r.overdue.advance()
		require.True(t, r.waitUntil(time.Tick(tick), time.Now().Add(time.Minute)), name)
	}
	assert.Less(t, arrived.Load(), int64(calls))
}
