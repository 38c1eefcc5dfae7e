package cancellable

import (
	"context"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

const ctxA, ctxB = 1, 2

var (
	putA, takeA, takeB = gen.Call(0, put, ctxA, 7), gen.Call(0, take, ctxA), gen.Call(0, take, ctxB)
	cancelA            = history.Call{Op: gen.Call(0, cancel, ctxA)}
	added, taken       = history.Call{Op: putA, Result: history.Result{OK: true}}, history.Result{Value: 7, OK: true}
)

// inTurn makes the history of calls that do not overlap, on a queue with room for one item.
func inTurn(calls ...history.Call) history.History {
	for i := range calls {
		calls[i].Start, calls[i].End = 2*i+1, 2*i+2
	}
	return history.History{Size: 1, Calls: calls}
}

// contrary fails in a way of its own.
type contrary struct{ Queue }

func (contrary) Take(context.Context) (int, error) { return 0, io.EOF }

func TestACallTakesEffectOrGivesUp(t *testing.T) {
	otherError := Object.On(contrary{})(takeA)
	const illegal, halfway = "not linearizable", "a cancelled call has an effect"
	for name, tc := range map[string]struct {
		history history.History
		title   string
	}{
		"a cancelled call may give up":    {inTurn(cancelA, history.Call{Op: putA}), ""},
		"or go ahead":                     {inTurn(cancelA, added, history.Call{Op: takeB, Result: taken}), ""},
		"but not where there is no room":  {inTurn(cancelA, added, added), illegal},
		"nor both":                        {inTurn(cancelA, history.Call{Op: putA}, history.Call{Op: takeB, Result: taken}), halfway},
		"an error needs a cancellation":   {inTurn(history.Call{Op: takeA}, cancelA), illegal},
		"of the call's own context":       {inTurn(cancelA, history.Call{Op: takeB}), illegal},
		"and must be the context's error": {inTurn(cancelA, history.Call{Op: takeA, Result: otherError}), illegal},
	} {
		t.Run(name, func(t *testing.T) {
			if c := Object.Bind(nil).Condition; tc.title == "" {
				assert.Equal(t, history.Holds, c.Judge(tc.history))
			} else if assert.Equal(t, history.Violated, c.Judge(tc.history)) {
				assert.Equal(t, tc.title, c.Explain(tc.history).Title)
			}
		})
	}
}

func TestWhoMayStayAsleep(t *testing.T) {
	for name, tc := range map[string]struct {
		history history.History
		sleeper history.Op
		want    history.Verdict
	}{
		"a Take on an empty queue":       {inTurn(cancelA), takeB, history.Holds},
		"not once it is cancelled":       {inTurn(cancelA), takeA, history.Violated},
		"nor beside what another passed": {inTurn(added, cancelA, history.Call{Op: takeA}), takeB, history.Violated},
	} {
		tc.history.Calls = append(tc.history.Calls, history.Call{Op: tc.sleeper, Start: 99, End: history.Never})
		assert.Equal(t, tc.want, Object.Bind(nil).MayWait(tc.history), name)
		assert.Equal(t, tc.want, history.MayWait(Object.Bind(nil).Spec, tc.history), name)
	}
}

func TestOnlyTheScenariosOwnContextsAreUsed(t *testing.T) {
	target := Object.Bind(nil)
	assert.True(t, target.Accepts(gen.Alone(1, gen.Each(cancel, ctxA))))
	assert.False(t, target.Accepts(gen.Alone(1, gen.Each(cancel, background))))
	assert.False(t, target.Accepts(gen.Alone(1, gen.Each(take, checker.Contexts+1))))
}
