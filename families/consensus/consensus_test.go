package consensus

import (
	"encoding/json"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

func call(id, proposal, decision, start, end int) history.Call {
	return history.Call{Op: gen.Call(id, decide, proposal), Result: history.Result{Value: decision}, Start: start, End: end}
}

func targetOf(t *testing.T, options string) *checker.Target {
	t.Helper()
	family, err := Bind[Protocol](nil).Under(json.RawMessage(options))
	require.NoError(t, err)
	return family.Target
}

func TestAgreementAndValidity(t *testing.T) {
	condition := targetOf(t, "").Condition
	type calls = []history.Call
	for name, tc := range map[string]struct {
		calls     calls
		complaint string
	}{
		"nobody has called":                {nil, ""},
		"the later of two rivals may win":  {calls{call(0, 5, 6, 1, 3), call(1, 6, 6, 2, 4)}, ""},
		"a call that never ends may win":   {calls{call(0, 5, 0, 1, history.Never), call(1, 6, 5, 2, 3)}, ""},
		"each may not keep its own":        {calls{call(1, 6, 6, 2, 4), call(0, 5, 5, 1, 3)}, "Decide(0, 5) returned 5, but Decide(1, 6) returned 6"},
		"a constant is no decision":        {calls{call(0, 5, 0, 1, 3), call(1, 6, 0, 2, 4)}, "returned 0, which no thread had proposed"},
		"nor is a proposal of the future":  {calls{call(0, 5, 6, 1, 2), call(1, 6, 6, 3, 4)}, "Decide(0, 5) returned 6, which no thread"},
		"unless somebody had made it, too": {calls{call(0, 5, 6, 2, 3), call(1, 6, 6, 4, 5), call(2, 6, 6, 1, 6)}, ""},
	} {
		t.Run(name, func(t *testing.T) {
			h := history.History{Calls: tc.calls}
			require.Equal(t, tc.complaint == "", condition.Judge(h) == history.Holds)
			if tc.complaint != "" {
				assert.Contains(t, condition.Explain(h).Message, tc.complaint)
			}
		})
	}
}

// firstWins is a protocol as one thread sees it.
type firstWins struct{ proposals []int }

func (f *firstWins) Decide(_, v int) int {
	f.proposals = append(f.proposals, v)
	return f.proposals[0]
}

func TestTheConditionIsLinearizabilityOfTheFirstProposalWinning(t *testing.T) {
	modelled := checker.Object[Protocol]{
		Size: checker.AtLeast(1), Model: func(int) Protocol { return new(firstWins) },
		Ops: []checker.Op[Protocol]{checker.Ask2("Decide", Protocol.Decide, checker.Caller, checker.Item)},
	}
	r, condition, oracle := rand.New(rand.NewPCG(1, 0)), targetOf(t, "").Condition, history.ByPorcupine(modelled.Bind(nil).Condition)
	seen := map[history.Verdict]int{}
	for range 2000 {
		var h history.History
		stamps := r.Perm(6)
		for id := range 3 {
			a, b := 1+stamps[2*id], 1+stamps[2*id+1]
			c := call(id, r.IntN(3), r.IntN(2), min(a, b), max(a, b))
			if gen.OneIn(r, 4) {
				c.End, c.Result = history.Never, history.Result{}
			}
			h.Calls = append(h.Calls, c)
		}
		verdict := condition.Judge(h)
		require.Equal(t, oracle.Judge(h), verdict, h)
		seen[verdict]++
	}
	assert.Greater(t, min(seen[history.Holds], seen[history.Violated]), 100)
}

func TestEachIDDecidesAtMostOnce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for _, g := range []scenarios{{}, {threads: 2}} {
		all := g.sequential(r)
		for range 500 {
			all = append(all, g.generate(r, checker.Shape{Threads: 2 + r.IntN(5), Calls: 3, Endless: true}))
		}
		for _, s := range all {
			s.After = append(s.After, s.All()[0])
			require.False(t, valid(s), s)
		}
	}
}
