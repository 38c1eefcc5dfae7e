package snapshot

import (
	"testing"

	"github.com/stretchr/testify/assert"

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
		assert.Equal(t, tc.want, Object.Bind(nil).Condition.Judge(h), name)
	}
}
