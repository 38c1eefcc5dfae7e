package timedmutex

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/spec"
	"lockstep/grader/job"
)

func TestWhenTryLockMayFail(t *testing.T) {
	failed := func(patience, waited time.Duration) history.Call {
		return history.Call{Op: gen.Call(1, tryLock, int(patience)), Result: history.Result{Value: int(waited)}, Start: 10, End: 20}
	}
	lock := history.Call{Op: gen.Call(0, spec.Lock), Start: 1, End: 2}
	unlock := func(end int) history.Call { return history.Call{Op: gen.Call(0, spec.Unlock), Start: 3, End: end} }
	type calls = []history.Call
	for name, tc := range map[string]struct {
		calls calls
		title string
	}{
		"at once, without patience":   {calls{failed(0, 0)}, ""},
		"a little early":              {calls{lock, failed(time.Minute, 59*time.Second)}, ""},
		"long before the end":         {calls{lock, failed(time.Minute, time.Second)}, "gives up too soon"},
		"for ever behind a holder":    {calls{lock, failed(forever, forever)}, ""},
		"for ever beside an Unlock":   {calls{lock, unlock(15), failed(forever, forever)}, ""},
		"for ever beside a free lock": {calls{lock, unlock(4), failed(forever, forever)}, "misses a free lock"},
	} {
		t.Run(name, func(t *testing.T) {
			c, h := newCondition(), history.History{Calls: tc.calls}
			if tc.title == "" {
				assert.Equal(t, history.Holds, c.Judge(h))
				return
			}
			require.Equal(t, history.Violated, c.Judge(h))
			assert.Equal(t, tc.title, c.Explain(h).Title)
			assert.Equal(t, failure.Consistency, c.classify(h))
		})
	}
}

func TestUnlockFollowsOnlyASuccess(t *testing.T) {
	refusals := 0
	s := subject(func(int) checker.Instance {
		held := false
		return func(op history.Op) history.Result {
			assert.Equal(t, op.Method == spec.Unlock, held)
			if op.Method == tryLock && op.Args[0] == 0 {
				refusals++
				return history.Result{}
			}
			held = !held
			return history.Result{OK: op.Method == tryLock}
		}
	})
	check, err := checker.Sequential(s, job.Job{Seed: 1})
	require.NoError(t, err)
	assert.Equal(t, report.Pass, check.Status)
	assert.Positive(t, refusals)
}

func TestScenariosKeepTheContract(t *testing.T) {
	r := checker.NewRand(1, "test")
	for range 200 {
		s := generate(r, checker.Shape{Threads: 3, Calls: 2})
		require.True(t, valid(s))
		s.Threads[0] = s.Threads[0][1:]
		require.False(t, valid(s), "an Unlock has lost its Lock")
	}
	assert.False(t, valid(checker.Scenario{Size: 1, Before: []history.Op{gen.Call(0, tryLock, -1), gen.Call(0, spec.Unlock)}}))
}
