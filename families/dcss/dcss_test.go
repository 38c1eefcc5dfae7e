package dcss

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/history"
	"lockstep/families/multiword"
)

func TestCondition(t *testing.T) {
	swap := func(start, end int, ok bool) history.Call {
		return history.Call{Op: multiword.Call(0, dcss, multiword.Entry{}, multiword.Entry{New: 7}), Result: history.Result{OK: ok}, Start: start, End: end}
	}
	veto := history.Call{Op: multiword.Call(1, writeControl, multiword.Entry{New: 1}), Start: 2, End: 3}
	look := func(got int) history.Call {
		return history.Call{Op: multiword.Call(1, read, multiword.Entry{}), Result: history.Result{Value: got}, Start: 4, End: 5}
	}
	for name, tc := range map[string]struct {
		calls []history.Call
		want  history.Verdict
	}{
		"it may come before the control word changes": {[]history.Call{swap(1, 9, true), veto, look(7)}, history.Holds},
		"or after":                              {[]history.Call{swap(1, 9, false), veto, look(0)}, history.Holds},
		"but not compare before and swap after": {[]history.Call{swap(1, 9, true), veto, look(0)}, history.Violated},
		"a failure changes nothing":             {[]history.Call{swap(1, 9, false), veto, look(7)}, history.Violated},
		"and needs a mismatch":                  {[]history.Call{swap(1, 2, false)}, history.Violated},
	} {
		assert.Equal(t, tc.want, history.Linearizable(specification).Judge(history.History{Size: 1, Calls: tc.calls}), name)
	}
}
