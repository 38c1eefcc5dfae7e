package checker_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
)

// pickyQueue loses the items that its rule picks.
type pickyQueue struct {
	lockedQueue
	calls   int
	waiting atomic.Int64
	loses   func(q *pickyQueue, item int) bool
}

func (q *pickyQueue) Enqueue(item int) {
	q.waiting.Add(1)
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.calls++; !q.loses(q, item) {
		q.queueModel.Enqueue(item)
	}
	q.waiting.Add(-1)
}

func TestABugBehindASizeOrAConstantIsFound(t *testing.T) {
	small := queue
	small.Limits = checker.Limits{Threads: 20, Items: 150, Calls: 500}
	for name, tc := range map[string]struct {
		hints []int
		loses func(q *pickyQueue, item int) bool
	}{
		"many items":            {nil, func(q *pickyQueue, _ int) bool { return len(q.items) == 149 }},
		"many calls":            {nil, func(q *pickyQueue, _ int) bool { return q.calls == 240 }},
		"a value beside a hint": {[]int{31_337}, func(_ *pickyQueue, item int) bool { return item == 31_338 }},
		"a hint with a minus":   {[]int{31_337}, func(_ *pickyQueue, item int) bool { return item == -31_337 }},
		"a panic in a crowd":    {nil, func(q *pickyQueue, _ int) bool { return make([]bool, 8)[q.waiting.Load()] }},
	} {
		t.Run(name, func(t *testing.T) {
			newQueue := func(int) Queue { return &pickyQueue{loses: tc.loses} }
			found, err := small.Verify(newQueue, checker.Options{Effort: 0.1, Hints: checker.Hints{Numbers: tc.hints}})
			require.NoError(t, err)
			require.NotNil(t, found)

			again, err := small.Verify(newQueue, checker.Options{Replay: found.Replay})
			require.NoError(t, err)
			require.NotNil(t, again, "a replay needs no hints")
			assert.Equal(t, found.Message, again.Message)
		})
	}
}

func TestAPassSaysHowFarItWent(t *testing.T) {
	small := queue
	small.Limits = checker.Limits{Threads: 20, Items: 150, Calls: 500}
	target, options := small.Bind(newLockedQueue), checker.Options{Effort: 0.02}

	alone, err := checker.Sequential(target, options)
	require.NoError(t, err)
	assert.Equal(t, map[string]int{"calls in a row": 500, "items": 150}, alone.Coverage.Reached)

	together, err := checker.Schedules(target, options)
	require.NoError(t, err)
	assert.Equal(t, 20, together.Coverage.Reached["threads"])
}

// wastefulCounter makes garbage for each call that is under way in a crowd, as a snapshot's collects do.
type wastefulCounter struct {
	value, begun atomic.Int64
	wasted       int // words
	most         *int
}

func (c *wastefulCounter) Next(int) int {
	if rivals := int(c.begun.Add(1) - c.value.Load()); rivals > 10 {
		c.wasted += len(sched.MadeSlice(make([]int, 200*rivals), ""))
		*c.most = max(*c.most, c.wasted)
	}
	return int(c.value.Add(1) - 1)
}

func TestACrowdThatMakesMuchGarbageIsStoppedAndLosesNothing(t *testing.T) {
	var most int
	target := counterObject.Bind(func(int) nexter { return &wastefulCounter{most: &most} })
	result, err := checker.Schedules(target, checker.Options{Effort: 0.02})
	require.NoError(t, err)
	assert.Nil(t, result.Failure)
	assert.Positive(t, most, "a crowd has met")
	assert.Less(t, most, 1_000_000)
}
