package tasks

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
)

type fork = func(worker int, task Task) func() int

func forkingBy(f fork) func(int) Pool {
	return func(workers int) Pool {
		pool := newBaseline(workers)
		pool.Fork, pool.Joins = f, true
		return pool
	}
}

func targetOf(newPool func(int) Pool) *checker.Target {
	return Family(newPool, func(p Pool) Pool { return p }).Target
}

var inline = newBaseline(1).Fork

func TestWhatAPoolDoesWrongIsNamedAndShrunk(t *testing.T) {
	for name, tc := range map[string]struct {
		fork fork
		kind failure.Kind
		says string
	}{
		"runs a task twice": {func(w int, task Task) func() int { task(w); return inline(w, task) },
			failure.Result, "Task 1 began a second time"},
		"drops a task": {func(int, Task) func() int { return func() int { return 0 } },
			failure.Result, "task 1 returned although that task had not begun"},
		"changes a result": {func(w int, task Task) func() int { task(w); return func() int { return 7 } },
			failure.Result, "task 1 returned 7, but that task had returned 0"},
		"waits for a task that nobody runs": {func(int, Task) func() int { return func() int { block(); return 0 } },
			failure.Deadlock, "Task 1 has not begun"},
		"leaves a goroutine behind": {func(w int, task Task) func() int { sched.Go(sched.Goroutine, block); return inline(w, task) },
			failure.Deadlock, "All calls have returned"},
	} {
		t.Run(name, func(t *testing.T) {
			s := targetOf(forkingBy(tc.fork))
			s.Sequential = func(*rand.Rand) []checker.Scenario {
				return []checker.Scenario{{Size: 3, Before: []history.Op{Call(Fibonacci, 6)}}}
			}
			result, err := checker.Sequential(s, checker.Options{})
			require.NoError(t, err)
			require.NotNil(t, result.Failure)
			assert.Equal(t, tc.kind, result.Failure.Kind)
			assert.Contains(t, result.Failure.Message, tc.says)
			assert.NotContains(t, result.Failure.Message, "Run had to return")
			assert.Equal(t, "New(1)", result.Failure.Trace.Object)
			assert.Equal(t, "Run(fan, 1)", result.Failure.Trace.Events[0].Text)
		})
	}
}

func block() {
	sched.Step(sched.Idle, nil, 0)
	sched.Await(func() bool { return false })
}

func TestARightPoolPasses(t *testing.T) {
	result, err := checker.Sequential(targetOf(forkingBy(inline)), checker.Options{})
	require.NoError(t, err)
	assert.Nil(t, result.Failure)
}

func TestOnRealGoroutinesAMistakeComesBackInTheResult(t *testing.T) {
	twice := forkingBy(func(w int, task Task) func() int { task(w); return inline(w, task) })
	assert.EqualError(t, audit(targetOf(twice).New(1)(Call(Fan, 2))), "task 1 began a second time")
}

func TestWorkAndSpan(t *testing.T) {
	fibonacci, product := newTree(Fibonacci, 4), newTree(Matrix, 1)
	assert.Equal(t, 9*taskNanos, fibonacci.work())
	assert.Equal(t, 4*taskNanos, fibonacci[0].span())
	assert.Equal(t, 8*blockNanos+5*taskNanos, product.work())
	assert.Equal(t, blockNanos+2*taskNanos, product[0].span())
}
