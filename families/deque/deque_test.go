package deque

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

func call(thread int, method history.Method, item, start, end int) history.Call {
	c := history.Call{Op: gen.Call(thread, method), Start: start, End: end}
	if method == push {
		c.Args[0] = item
	} else {
		c.Result = history.Result{Value: item, OK: item != 0}
	}
	return c
}

func targetOf(t *testing.T, options string) *checker.Target {
	t.Helper()
	family, err := Bind(func(int) Deque { return new(baseline) }).Under(json.RawMessage(options))
	require.NoError(t, err)
	return family.Target
}

const stealMayFail = `{"steal_may_fail": true}`

func TestAStealMayFailOnlyBesideARemoval(t *testing.T) {
	for name, tc := range map[string]struct {
		rival history.Call
		want  history.Verdict
	}{
		"a steal that succeeds": {call(2, steal, 1, 11, 12), history.Holds},
		"a steal still running": {call(2, steal, 0, 11, history.Never), history.Holds},
		"a pop":                 {call(0, pop, 2, 9, 11), history.Holds},
		"a steal that fails":    {call(2, steal, 0, 11, 12), history.Violated},
		"a push":                {call(0, push, 3, 11, 12), history.Violated},
		"an earlier steal":      {call(2, steal, 1, 8, 9), history.Violated},
	} {
		t.Run(name, func(t *testing.T) {
			h := history.History{Calls: []history.Call{call(0, push, 1, 1, 2), call(0, push, 2, 3, 4), call(1, steal, 0, 10, 20), tc.rival}}
			assert.Equal(t, tc.want, targetOf(t, stealMayFail).Condition.Judge(h))
			assert.Equal(t, history.Violated, targetOf(t, "").Condition.Judge(h))
		})
	}
}

func TestBlameSkipsTheCallsThatDoNotCount(t *testing.T) {
	h := history.History{Calls: []history.Call{call(0, push, 1, 1, 2), call(1, steal, 0, 3, 6), call(2, steal, 1, 4, 5), call(0, pop, 1, 7, 8)}}
	c := targetOf(t, stealMayFail).Condition
	require.Equal(t, history.Violated, c.Judge(h))
	assert.Equal(t, 3, c.Explain(h).Blamed[0])
}

func TestOnlyAFailedPopRenewsTheRation(t *testing.T) {
	object := targetOf(t, `{"fixed_array": true}`).New(2)
	var skipped []int
	for _, op := range new(writer).repeat(1, push, push, push, pop, steal, steal, push, pop, push, push, push) {
		if result := object(op); op.Method == push && result.Equal(withheld) {
			skipped = append(skipped, op.Args[0])
		}
	}
	assert.Equal(t, []int{3, 4, 7}, skipped)
}

func TestScenariosOutsideTheContractAreInvalid(t *testing.T) {
	assert.False(t, valid(checker.Scenario{Size: 3}))
	assert.False(t, valid(checker.Scenario{Size: 2, Before: thief(owner, 1)}))
	assert.False(t, valid(checker.Scenario{Size: 2, Threads: [][]history.Op{new(writer).repeat(1, pop), new(writer).repeat(1, pop)}}))
}
