package dcss

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/gen"
	"lockstep/checker/history"
)

func TestCondition(t *testing.T) {
	try := func(start, end int, ok bool) history.Call {
		return history.Call{Op: gen.CallWith(0, dcss, swap{updated: 7}), Result: history.Result{OK: ok}, Start: start, End: end}
	}
	veto := history.Call{Op: gen.Call(1, writeControl, 0, 1), Start: 2, End: 3}
	look := func(got int) history.Call {
		return history.Call{Op: gen.Call(1, read, 0), Result: history.Result{Value: got}, Start: 4, End: 5}
	}
	for name, tc := range map[string]struct {
		calls []history.Call
		want  history.Verdict
	}{
		"it may come before the control word changes": {[]history.Call{try(1, 9, true), veto, look(7)}, history.Holds},
		"or after":                              {[]history.Call{try(1, 9, false), veto, look(0)}, history.Holds},
		"but not compare before and swap after": {[]history.Call{try(1, 9, true), veto, look(0)}, history.Violated},
		"a failure changes nothing":             {[]history.Call{try(1, 9, false), veto, look(7)}, history.Violated},
		"and needs a mismatch":                  {[]history.Call{try(1, 2, false)}, history.Violated},
	} {
		assert.Equal(t, tc.want, Bind[Words](nil).Target.Condition.Judge(history.History{Size: 1, Calls: tc.calls}), name)
	}
}
