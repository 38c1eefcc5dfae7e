package history_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

// distinctItems renames the items of a legal history of a queue or a stack so that no two are alike.
func distinctItems(s *history.Spec, h history.History) history.History {
	slices.SortFunc(h.Calls, func(a, b history.Call) int { return a.Hint - b.Hint })
	var state history.State
	for i := range h.Calls {
		c := &h.Calls[i]
		if c.Method == spec.Put {
			c.Args[0] = i
		}
		if c.Hint != 0 {
			state, c.Result, _ = s.Apply(state, c.Op)
		}
		c.Hint = 0
	}
	return h
}

func TestAnObjectsOwnMethodAgreesWithTheOracle(t *testing.T) {
	for _, s := range []*history.Spec{spec.Queue, spec.Stack} {
		r := rand.New(rand.NewPCG(5, 6))
		brute := oracle{spec: s, before: history.Call.Precedes}
		verdicts := map[history.Verdict]int{}
		for range 30_000 {
			h := simulate(r, s, 2+r.IntN(3), 4+r.IntN(6))
			if r.IntN(4) > 0 {
				h = distinctItems(s, h)
			}
			for range r.IntN(3) {
				a, b := &h.Calls[r.IntN(len(h.Calls))], &h.Calls[r.IntN(len(h.Calls))]
				if a.Method != spec.Put && b.Method != spec.Put {
					a.Result, b.Result = b.Result, a.Result
				} else if a.Method != spec.Put {
					a.Result = anyResult(r, s, a.Method)
				}
			}
			r.Shuffle(len(h.Calls), func(i, j int) { h.Calls[i], h.Calls[j] = h.Calls[j], h.Calls[i] })
			order, verdict := s.Solve(h.Calls)
			if verdicts[verdict]++; verdict != history.Undecided {
				require.Equal(t, brute.judge(h), verdict, h)
			}
			require.True(t, isLegal(s, h, order), h)
		}
		require.Greater(t, min(verdicts[history.Holds], verdicts[history.Violated]), 2000, s.Name)
	}
}

func isLegal(s *history.Spec, h history.History, order []int) bool {
	var state history.State
	for at, i := range order {
		c := h.Calls[i]
		next, result, _ := s.Apply(state, c.Op)
		state = next
		if !c.Pending() && !result.Equal(c.Result) || slices.ContainsFunc(order[at:], func(j int) bool { return h.Calls[j].Precedes(c) }) {
			return false
		}
	}
	return true
}

func TestALongStackHistoryIsDecidedWithoutHints(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for i := range 20 {
		h, condition := distinctItems(spec.Stack, simulate(r, spec.Stack, 12, 600)), history.Condition(history.Linearizable(spec.Stack))
		if i == 0 {
			condition = history.ByPorcupine(condition)
		}
		require.Equal(t, history.Holds, condition.Judge(h))
	}
}

func TestALongQueueHistoryIsDecidedWithoutHints(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for range 20 {
		h := distinctItems(spec.Queue, simulate(r, spec.Queue, 12, 600))
		if !slices.ContainsFunc(h.Calls, func(c history.Call) bool { return c.Pending() && c.Method == spec.Dequeue }) {
			require.Equal(t, history.Holds, history.Linearizable(spec.Queue).Judge(h))
		}
	}
}
