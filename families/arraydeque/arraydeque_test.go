package arraydeque

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/gen"
	"lockstep/checker/history"
)

func TestCondition(t *testing.T) {
	push := func(m history.Method, item int, ok bool) history.Call {
		return history.Call{Op: gen.Call(0, m, item), Result: history.Result{OK: ok}}
	}
	take := func(m history.Method, item int) history.Call {
		return history.Call{Op: gen.Call(0, m), Result: history.Result{Value: item, OK: item != 0}}
	}
	one := push(pushRight, 1, true)
	for name, tc := range map[string]struct {
		calls []history.Call
		want  history.Verdict
	}{
		"each end gives its own item":        {[]history.Call{one, push(pushLeft, 2, true), take(popRight, 1), take(popRight, 2), take(popLeft, 0)}, history.Holds},
		"and not the other's":                {[]history.Call{one, push(pushLeft, 2, true), take(popLeft, 1)}, history.Violated},
		"an end without room may refuse":     {[]history.Call{one, push(pushRight, 2, false)}, history.Holds},
		"even if the deque is empty":         {[]history.Call{one, take(popLeft, 1), push(pushRight, 2, false)}, history.Holds},
		"or borrow, and leave no room":       {[]history.Call{one, push(pushRight, 2, true), push(pushLeft, 3, false)}, history.Holds},
		"an end with room may not refuse":    {[]history.Call{one, push(pushLeft, 2, false)}, history.Violated},
		"a pop gives room back":              {[]history.Call{one, take(popRight, 1), push(pushRight, 2, false)}, history.Violated},
		"a full deque must refuse":           {[]history.Call{one, push(pushLeft, 2, true), push(pushLeft, 3, true)}, history.Violated},
		"a pop may not miss the other end's": {[]history.Call{one, take(popLeft, 0)}, history.Violated},
	} {
		for i := range tc.calls {
			tc.calls[i].Start, tc.calls[i].End = 2*i+1, 2*i+2
		}
		assert.Equal(t, tc.want, Object.Bind(nil).Condition.Judge(history.History{Size: 2, Calls: tc.calls}), name)
	}
}
