package timed

import (
	"math/rand/v2"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/hardware/workload"
)

func timeCounter(next func() int) (float64, *failure.Failure) {
	object := func(history.Op) history.Result { return history.Result{Value: next()} }
	slice := Slice{
		New:      func(int) checker.Instance { return object },
		Workload: workload.Tickets(0), Threads: 2, Duration: 2 * time.Millisecond,
	}
	return slice.Run(rand.New(rand.NewPCG(1, 2)))
}

func TestThroughputIsCallsOverTime(t *testing.T) {
	var calls atomic.Int64
	began := time.Now()
	throughput, finding := timeCounter(func() int { return int(calls.Add(1) - 1) })
	require.Nil(t, finding)
	assert.GreaterOrEqual(t, throughput, float64(calls.Load())/time.Since(began).Seconds())
	assert.LessOrEqual(t, throughput, float64(calls.Load())/0.002)
}

func TestFastAndWrongEarnsNothing(t *testing.T) {
	throughput, finding := timeCounter(func() int { return 0 })
	require.NotNil(t, finding)
	assert.Equal(t, failure.Result, finding.Kind)
	assert.Contains(t, finding.Message, "With 2 threads on the tickets workload")
	assert.Zero(t, throughput)
}

func TestAPanicIsReportedThoughOtherThreadsAreStuck(t *testing.T) {
	var first atomic.Bool
	release := make(chan struct{})
	defer close(release)
	_, finding := timeCounter(func() int {
		if first.CompareAndSwap(false, true) {
			panic("oops")
		}
		<-release
		return 0
	})
	require.NotNil(t, finding)
	assert.Equal(t, failure.Panic, finding.Kind)
	assert.Contains(t, finding.Message, "oops")
}

func TestTheProbeCountsJumpsOfTheClockAsLost(t *testing.T) {
	var now time.Duration
	clock := func() time.Duration {
		if now == 2*time.Millisecond {
			now += 3 * time.Millisecond
		} else {
			now += time.Microsecond
		}
		return now
	}
	assert.InDelta(t, 0.7, watch(clock, 10*time.Millisecond), 1e-9)
}

func TestOneThreadPaysForItsSleep(t *testing.T) {
	const nap = 2 * time.Millisecond
	var calls int
	var kept []byte
	object := func(history.Op) history.Result {
		time.Sleep(nap)
		kept = make([]byte, 1<<16)
		calls++
		return history.Result{Value: calls - 1}
	}
	slice := Slice{New: func(int) checker.Instance { return object }, Workload: workload.Tickets(0), Threads: 1, Duration: 10 * nap}
	cost, finding := slice.Alone(rand.New(rand.NewPCG(1, 2)))
	require.Nil(t, finding)
	assert.Less(t, cost.Throughput, 10/nap.Seconds())
	assert.GreaterOrEqual(t, cost.Allocations, 1.0)
	assert.GreaterOrEqual(t, cost.Bytes, float64(len(kept)))
}
