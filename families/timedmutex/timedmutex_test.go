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
	"lockstep/families/mutex"
)

func TestWhenTryLockMayFail(t *testing.T) {
	failed := func(patience, waited time.Duration) history.Call {
		return history.Call{Op: gen.Call(1, tryLock, int(patience)), Waited: waited, Start: 10, End: 20}
	}
	lock := history.Call{Op: gen.Call(0, mutex.Lock), Start: 1, End: 2}
	unlock := func(end int) history.Call { return history.Call{Op: gen.Call(0, mutex.Unlock), Start: 3, End: end} }
	type calls = []history.Call
	for name, tc := range map[string]struct {
		calls calls
		title string
	}{
		"at once, without patience":   {calls{failed(0, 0)}, ""},
		"a little early":              {calls{lock, failed(time.Minute, 59*time.Second)}, ""},
		"long before the end":         {calls{lock, failed(time.Minute, time.Second)}, "gives up too soon"},
		"for ever behind a holder":    {calls{lock, failed(checker.Forever, checker.Forever)}, ""},
		"for ever beside an Unlock":   {calls{lock, unlock(15), failed(checker.Forever, checker.Forever)}, ""},
		"for ever beside a free lock": {calls{lock, unlock(4), failed(checker.Forever, checker.Forever)}, "misses a free lock"},
	} {
		t.Run(name, func(t *testing.T) {
			target := Bind[Mutex](nil).Target
			c, h := target.Condition, history.History{Calls: tc.calls}
			if tc.title == "" {
				assert.Equal(t, history.Holds, c.Judge(h))
				return
			}
			require.Equal(t, history.Violated, c.Judge(h))
			assert.Equal(t, tc.title, c.Explain(h).Title)
			assert.Equal(t, failure.Consistency, target.Breach(h))
		})
	}
}

// hasty refuses every TryLock without patience, and insists on being used in turn.
type hasty struct {
	t        *testing.T
	held     bool
	refusals *int
}

func (h *hasty) Lock(int)   { assert.False(h.t, h.held); h.held = true }
func (h *hasty) Unlock(int) { assert.True(h.t, h.held); h.held = false }

func (h *hasty) TryLock(_ int, patience time.Duration) bool {
	assert.False(h.t, h.held)
	if h.held = patience > 0; !h.held {
		*h.refusals++
	}
	return h.held
}

func TestUnlockFollowsOnlyASuccess(t *testing.T) {
	refusals := 0
	result, err := checker.Sequential(Bind(func(int) *hasty { return &hasty{t: t, refusals: &refusals} }).Target, checker.Options{Seed: 1})
	require.NoError(t, err)
	assert.Nil(t, result.Failure)
	assert.Positive(t, refusals)
}

func TestScenariosOutsideTheContractAreInvalid(t *testing.T) {
	r, valid := checker.NewRand(1, "test"), Bind[Mutex](nil).Target.Accepts
	for range 200 {
		s := generate(r, checker.Shape{Threads: 3, Calls: 2})
		require.True(t, valid(s))
		s.Threads[0] = s.Threads[0][1:]
		require.False(t, valid(s), "an Unlock has lost its Lock")
	}
	assert.False(t, valid(checker.Scenario{Size: 1, Before: []history.Op{gen.Call(0, tryLock, -1), gen.Call(0, mutex.Unlock)}}))
}
