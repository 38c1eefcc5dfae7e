package admission_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/families/semaphore"
)

const (
	acquire history.Method = iota
	release
	cancel
)

const background, ctxA, ctxC = 0, 1, 3

func got(ctx, n int) history.Call {
	return history.Call{Op: gen.Call(0, acquire, ctx, n), Result: history.Result{OK: true}}
}
func quit(ctx, n int) history.Call { return history.Call{Op: gen.Call(0, acquire, ctx, n)} }
func gave(n int) history.Call      { return history.Call{Op: gen.Call(0, release, n)} }
func ended(ctx int) history.Call   { return history.Call{Op: gen.Call(0, cancel, ctx)} }

func waits(ctx, n int) history.Call {
	return history.Call{Op: gen.Call(0, acquire, ctx, n), End: history.Never}
}

// inTurn makes the history of calls on a semaphore of three permits, each of which starts after the one before.
func inTurn(calls ...history.Call) history.History {
	for i := range calls {
		calls[i].Start, calls[i].End = 2*i+1, max(calls[i].End, 2*i+2)
	}
	return history.History{Size: 3, Calls: calls}
}

func TestEachBreachHasItsTitle(t *testing.T) {
	for name, tc := range map[string]struct {
		history history.History
		title   string
	}{
		"permits come back":              {inTurn(got(background, 2), gave(2), got(background, 3)), ""},
		"and are not lent twice":         {inTurn(got(background, 2), got(background, 2)), "lends out too many permits"},
		"a cancelled call may go ahead":  {inTurn(ended(ctxA), got(ctxA, 3)), ""},
		"but not past the limit":         {inTurn(ended(ctxA), got(ctxA, 3), got(ctxA, 1)), "lends out too many permits"},
		"or give up":                     {inTurn(ended(ctxA), quit(ctxA, 3), got(background, 3)), ""},
		"but not before it is cancelled": {inTurn(quit(ctxA, 1), ended(ctxA)), "gives up without cause"},
		"nor with another error":         {inTurn(ended(ctxC), quit(ctxC, 1)), "wrong result"},
	} {
		t.Run(name, func(t *testing.T) {
			if c := semaphore.Object.Bind(nil).Condition; tc.title == "" {
				assert.Equal(t, history.Holds, c.Judge(tc.history))
			} else if assert.Equal(t, history.Violated, c.Judge(tc.history)) {
				assert.Equal(t, tc.title, c.Explain(tc.history).Title)
			}
		})
	}
}

func TestWhoMayStayWaiting(t *testing.T) {
	for name, tc := range map[string]struct {
		history history.History
		want    history.Verdict
	}{
		"a call that does not fit":    {inTurn(got(background, 2), waits(ctxA, 2)), history.Holds},
		"and one in line behind it":   {inTurn(got(background, 2), waits(ctxA, 2), waits(background, 1)), history.Holds},
		"not once the first has left": {inTurn(got(background, 2), ended(ctxA), quit(ctxA, 2), waits(background, 1)), history.Violated},
		"nor one that is cancelled":   {inTurn(got(background, 2), ended(ctxA), waits(ctxA, 2), waits(background, 3)), history.Violated},
		"nor two that each would fit": {inTurn(waits(background, 2), waits(background, 2)), history.Violated},
	} {
		assert.Equal(t, tc.want, semaphore.Object.Bind(nil).MayWait(tc.history), name)
	}
}

// choosing is the semaphore's model as a search needs it.
type choosing struct {
	checker.Waits
	checker.Chooses
	free int
}

func (m *choosing) Release(n int) { m.free += n }

func (m *choosing) Acquire(ctx context.Context, n int) error {
	if ctx.Err() != nil && (m.free < n || m.Choose(2) == 1) {
		return ctx.Err()
	}
	m.WaitUntil(m.free >= n)
	m.free -= n
	return nil
}

func TestTheConditionAgreesWithASearch(t *testing.T) {
	searched := semaphore.Object
	searched.Condition, searched.Model = nil, func(permits int) semaphore.Semaphore { return &choosing{free: permits} }
	quick, slow, r := semaphore.Object.Bind(nil).Condition, searched.Bind(nil).Condition, checker.NewRand(1, "histories")
	verdicts := map[history.Verdict]int{}
	for range 3000 {
		h := history.History{Size: 3}
		for range 6 {
			ctx, n := r.IntN(2), 1+r.IntN(3)
			h.Calls = append(h.Calls, gen.Pick(r, got(ctx, n), got(ctx, n), quit(ctxA, n), gave(n), ended(ctxA)))
		}
		times := r.Perm(2 * len(h.Calls))
		for i := range h.Calls {
			c, a, b := &h.Calls[i], 1+times[2*i], 1+times[2*i+1]
			c.Thread, c.Start, c.End = i, min(a, b), max(a, b)
		}
		verdict := slow.Judge(h)
		require.Equal(t, verdict, quick.Judge(h), "%+v", h)
		verdicts[verdict]++
	}
	assert.Greater(t, min(verdicts[history.Holds], verdicts[history.Violated]), 500)
}

func TestAScriptGivesBackOnlyWhatItIsSureToHave(t *testing.T) {
	accepts := func(calls ...history.Call) bool {
		s := checker.Scenario{Size: 3}
		for _, c := range calls {
			s.Before = append(s.Before, c.Op)
		}
		return semaphore.Object.Bind(nil).Accepts(s)
	}
	assert.True(t, accepts(got(ctxA, 2), gave(2)))
	assert.True(t, accepts(got(background, 2), ended(ctxA), gave(2)))
	assert.False(t, accepts(got(ctxA, 2), ended(ctxA), gave(2)))
	assert.False(t, accepts(got(background, 2), gave(1)))
	assert.False(t, accepts(got(background, 4)))
}
