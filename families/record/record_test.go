package record

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

func targetOf(t *testing.T, newRecord func(int) Record) *checker.Target {
	t.Helper()
	family, err := Bind(newRecord).Under(nil)
	require.NoError(t, err)
	return family.Target
}

func newBaseline(words int) Record { return &baseline{words: make([]int, words)} }

func TestAReadGivesAWholeValue(t *testing.T) {
	for name, tc := range map[string]struct {
		words []int
		start int
		want  history.Verdict
	}{
		"the old one during a write": {[]int{0, 0}, 2, history.Holds},
		"or the new one":             {[]int{1, 1001}, 2, history.Holds},
		"but no mixture":             {[]int{1, 0}, 2, history.Violated},
		"nor the old one afterwards": {[]int{0, 0}, 4, history.Violated},
	} {
		h := history.History{Size: 2, Calls: []history.Call{
			{Op: gen.Call(0, write, 1), Start: 1, End: 3},
			{Op: gen.Call(1, read), Result: history.Result{Values: history.ListOf(tc.words)}, Start: tc.start, End: 5},
		}}
		assert.Equal(t, tc.want, targetOf(t, nil).Condition.Judge(h), name)
	}
}

type keeper struct{ *baseline }

func (k keeper) Write(src []int) { k.words = src }

func TestTheSliceStaysTheCallers(t *testing.T) {
	check := func(newRecord func(int) Record) *failure.Failure {
		result, err := checker.Sequential(targetOf(t, newRecord), checker.Options{Seed: 1})
		require.NoError(t, err)
		return result.Failure
	}
	assert.Nil(t, check(newBaseline))
	assert.NotNil(t, check(func(words int) Record { return keeper{&baseline{words: make([]int, words)}} }))
}

func TestHowManyThreadsWrite(t *testing.T) {
	r, one, many := checker.NewRand(1, "test"), scenarios{}, scenarios{manyWriters: true}
	several := 0
	for range 200 {
		require.True(t, one.valid(one.generate(r, checker.Shape{Threads: 3, Calls: 3})))
		require.True(t, one.valid(many.generate(r, checker.Shape{Threads: 3, Calls: 3, Endless: true})), "wait-free is about readers")
		if !one.valid(many.generate(r, checker.Shape{Threads: 3, Calls: 3})) {
			several++
		}
	}
	assert.Positive(t, several)
}
