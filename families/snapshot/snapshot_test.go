package snapshot

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

func TestAScanMustShowOneMoment(t *testing.T) {
	for name, tc := range map[string]struct {
		view []int
		want history.Verdict
	}{
		"before both updates":          {[]int{0, 0, 0}, history.Holds},
		"between them":                 {[]int{5, 0, 0}, history.Holds},
		"after both":                   {[]int{5, 7, 0}, history.Holds},
		"the second without the first": {[]int{0, 7, 0}, history.Violated},
		"a slot short":                 {[]int{5, 7}, history.Violated},
	} {
		h := history.History{Size: 3, Calls: []history.Call{
			{Op: gen.Call(0, update, 5), Start: 2, End: 3},
			{Op: gen.Call(1, update, 7), Start: 4, End: 5},
			{Op: gen.Call(2, scan), Result: history.Result{Values: history.ListOf(tc.view)}, Start: 1, End: 6},
		}}
		assert.Equal(t, tc.want, history.Linearizable(specification).Judge(h), name)
	}
}

func TestScenariosKeepTheContract(t *testing.T) {
	r := checker.NewRand(1, t.Name())
	all := sequential(r)
	for range 300 {
		all = append(all, generate(r, checker.Shape{Threads: 2 + r.IntN(5), Calls: 1 + r.IntN(20), Contended: gen.OneIn(r, 4)}))
	}
	for _, s := range all {
		require.True(t, subject(nil).Accepts(s), "%+v", s)
	}
}
