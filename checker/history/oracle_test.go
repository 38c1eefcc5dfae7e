package history_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/history"
)

// forRandomHistories has check return the true verdict, and insists on plenty of both kinds.
func forRandomHistories(t *testing.T, check func(*testing.T, *history.Spec, history.History) history.Verdict) {
	for _, s := range allSpecs {
		t.Run(s.Name, func(t *testing.T) {
			r, verdicts := rand.New(rand.NewPCG(1, 2)), map[history.Verdict]int{}
			for range 1000 {
				verdicts[check(t, s, garble(r, s, simulate(r, s, 1+r.IntN(4), r.IntN(8))))]++
			}
			assert.Greater(t, verdicts[history.Holds], 10)
			assert.Greater(t, verdicts[history.Violated], 10)
		})
	}
}

func TestLinearizabilityAgreesWithBruteForce(t *testing.T) {
	reused := map[*history.Spec]history.Condition{}
	for _, s := range allSpecs {
		reused[s] = history.Linearizable(s)
	}
	forRandomHistories(t, func(t *testing.T, s *history.Spec, h history.History) history.Verdict {
		want := oracle{spec: s, before: history.Call.Precedes}.judge(h)
		require.Equal(t, want, reused[s].Judge(h), "%+v", h)
		require.Equal(t, want, history.ThoroughSearch(s, h), "%+v", h)
		require.Equal(t, want, history.AskPorcupine(s, h), "%+v", h)
		if want == history.Violated {
			require.False(t, h.Calls[reused[s].Explain(h).Blamed[0]].Pending())
		}
		return want
	})
}

func TestMayWaitAgreesWithBruteForce(t *testing.T) {
	forRandomHistories(t, func(t *testing.T, s *history.Spec, h history.History) history.Verdict {
		allWait := func(state history.State) bool {
			for _, c := range h.Calls {
				if _, _, ready := s.Apply(slices.Clone(state), c.Op); ready && c.Pending() {
					return false
				}
			}
			return true
		}
		completed := history.History{Calls: slices.DeleteFunc(slices.Clone(h.Calls), history.Call.Pending)}
		want := oracle{spec: s, before: history.Call.Precedes, final: allWait}.judge(completed)
		require.Equal(t, want, history.MayWait(s, h), "%+v", h)
		return want
	})
}
