package history_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/history"
	"lockstep/checker/spec"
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
	reused := map[*history.Spec]history.Ordering{}
	for _, s := range allSpecs {
		reused[s] = history.Linearizable(s)
	}
	forRandomHistories(t, func(t *testing.T, s *history.Spec, h history.History) history.Verdict {
		want := checkOrdering(t, reused[s], oracle{spec: s, before: history.Call.Precedes}, h)
		require.Equal(t, want, history.ThoroughSearch(s, h), "%+v", h)
		require.Equal(t, want, history.ByPorcupine(reused[s]).Judge(h), "%+v", h)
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

// checkOrdering compares a condition with the oracle, and checks the order or the blame it gives.
func checkOrdering(t *testing.T, condition history.Ordering, o oracle, h history.History) history.Verdict {
	want := o.judge(h)
	require.Equal(t, want, condition.Judge(h), "%+v", h)
	if want == history.Violated {
		require.False(t, h.Calls[condition.Explain(h).Blamed[0]].Pending())
		return want
	}
	order := condition.Order(h)
	var inOrder history.History
	for i, c := range h.Calls {
		at := slices.Index(order, i)
		require.True(t, at >= 0 || c.Pending(), "call %d is missing from %v", i, order)
		if at < 0 {
			continue
		}
		for _, later := range order[at+1:] {
			require.False(t, o.before(h.Calls[later], c), "%v breaks a precedence of %+v", order, h)
		}
		c.Start = at
		inOrder.Calls = append(inOrder.Calls, c)
	}
	o.before = func(a, b history.Call) bool { return a.Start < b.Start }
	require.Equal(t, history.Holds, o.judge(inOrder), "%v is not legal for %+v", order, h)
	return want
}

func TestSequentialConsistencyAgreesWithBruteForce(t *testing.T) {
	programOrder := func(a, b history.Call) bool { return a.Thread == b.Thread && a.Precedes(b) }
	forRandomHistories(t, func(t *testing.T, s *history.Spec, h history.History) history.Verdict {
		return checkOrdering(t, history.SequentiallyConsistent(s), oracle{spec: s, before: programOrder}, h)
	})
}

func TestQuiescentConsistencyAgreesWithBruteForce(t *testing.T) {
	forRandomHistories(t, func(t *testing.T, s *history.Spec, h history.History) history.Verdict {
		idleAfter := func(moment int) bool {
			return !slices.ContainsFunc(h.Calls, func(c history.Call) bool { return c.Start <= moment && moment < c.End })
		}
		idleBetween := func(a, b history.Call) bool {
			return slices.ContainsFunc(h.Calls, func(c history.Call) bool {
				return a.End <= c.End && c.End < b.Start && idleAfter(c.End)
			})
		}
		return checkOrdering(t, history.QuiescentlyConsistent(s), oracle{spec: s, before: idleBetween}, h)
	})
}

// A register is regular if each Read, taken alone with all the Writes, is linearizable.
func TestRegisterConditionsAgreeWithBruteForce(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(1, 2)), map[[2]history.Verdict]int{}
	atomic := oracle{spec: spec.Register, before: history.Call.Precedes}
	for range 5000 {
		var writes, reads []history.Call
		for _, c := range garble(r, spec.Register, simulate(r, spec.Register, 3, 14)).Calls {
			if c.Method == spec.Read {
				reads = append(reads, c)
			} else if c.Thread == 0 {
				c.Method, c.Result = spec.Write, history.Result{}
				writes = append(writes, c)
			}
		}
		safe, regular := history.Holds, history.Holds
		for _, read := range reads {
			if atomic.judge(history.History{Calls: append(slices.Clone(writes), read)}) == history.Violated {
				regular = history.Violated
				if !slices.ContainsFunc(writes, func(w history.Call) bool { return w.Start < read.End && read.Start < w.End }) {
					safe = history.Violated
				}
			}
		}
		h := history.History{Calls: slices.Concat(reads, writes)}
		require.Equal(t, safe, history.SafeRegister().Judge(h), "%+v", h)
		require.Equal(t, regular, history.RegularRegister().Judge(h), "%+v", h)
		seen[[2]history.Verdict{safe, regular}]++
	}
	assert.Len(t, seen, 3, "regular, only safe, and neither")
}
