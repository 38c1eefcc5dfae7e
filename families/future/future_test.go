package future

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

func TestTheFirstSetWins(t *testing.T) {
	sets := func(v int, first bool) history.Call {
		return history.Call{Op: gen.Call(v, set, v), Result: history.Result{OK: first}, Start: 10 + v, End: 20 + v}
	}
	gets := func(v, end int) history.Call {
		return history.Call{Op: gen.Call(0, get), Result: history.Result{Value: v}, Start: 1, End: end}
	}
	target := Object.Bind(nil)
	type calls = []history.Call
	for name, tc := range map[string]struct {
		calls calls
		want  history.Verdict
	}{
		"either may be first":   {calls{sets(1, false), sets(2, true), gets(2, 15)}, history.Holds},
		"but not both":          {calls{sets(1, true), sets(2, true)}, history.Violated},
		"nor neither":           {calls{sets(1, false), sets(2, false)}, history.Violated},
		"the loser's is unseen": {calls{sets(1, false), sets(2, true), gets(1, 15)}, history.Violated},
		"Get waits for a Set":   {calls{sets(1, true), gets(1, 2)}, history.Violated},
	} {
		assert.Equal(t, tc.want, target.Condition.Judge(history.History{Calls: tc.calls}), name)
	}
	assert.Equal(t, history.Holds, target.MayWait(history.History{Calls: calls{gets(0, history.Never)}}))
	assert.Equal(t, history.Violated, target.MayWait(history.History{Calls: calls{sets(1, true), gets(0, history.Never)}}))
}

func TestSomeThreadBeginsWithSet(t *testing.T) {
	r := checker.NewRand(1, "test")
	for calls := 1; calls < 200; calls++ {
		s := generate(r, checker.Shape{Threads: 3, Calls: calls})
		require.True(t, slices.ContainsFunc(s.Threads, func(ops []history.Op) bool { return ops[0].Method == set }))
	}
}
