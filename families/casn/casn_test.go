package casn

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/history"
	"lockstep/families/multiword"
)

func TestCondition(t *testing.T) {
	swap := func(start, end, second int, ok bool) history.Call {
		op := multiword.Call(0, casn, multiword.Entry{Word: 1, Old: second, New: 2}, multiword.Entry{Word: 0, New: 1})
		return history.Call{Op: op, Result: history.Result{OK: ok}, Start: start, End: end}
	}
	look := func(start, word, got int) history.Call {
		return history.Call{Op: multiword.Call(1, read, multiword.Entry{Word: word}), Result: history.Result{Value: got}, Start: start, End: start + 1}
	}
	for name, tc := range map[string]struct {
		calls []history.Call
		want  history.Verdict
	}{
		"old and then new":             {[]history.Call{swap(1, 9, 0, true), look(2, 0, 0), look(4, 1, 2)}, history.Holds},
		"never new and then old":       {[]history.Call{swap(1, 9, 0, true), look(2, 0, 1), look(4, 1, 0)}, history.Violated},
		"one mismatch changes no word": {[]history.Call{swap(1, 2, 5, false), look(3, 0, 0)}, history.Holds},
		"of two rivals one wins":       {[]history.Call{swap(1, 3, 0, true), swap(2, 4, 0, false)}, history.Holds},
		"not both":                     {[]history.Call{swap(1, 3, 0, true), swap(2, 4, 0, true)}, history.Violated},
		"and not neither":              {[]history.Call{swap(1, 3, 0, false), swap(2, 4, 0, false)}, history.Violated},
	} {
		assert.Equal(t, tc.want, history.Linearizable(specification).Judge(history.History{Size: 2, Calls: tc.calls}), name)
	}
	assert.Equal(t, "CASN([1 0], [5 0], [2 1])", specification.FormatOp(swap(1, 2, 5, false).Op))
}

func TestIndicesDiffer(t *testing.T) {
	assert.True(t, valid(casn, []multiword.Entry{{Word: 1}, {Word: 0}}))
	assert.False(t, valid(casn, []multiword.Entry{{Word: 1}, {Word: 0}, {Word: 1}}))
}
