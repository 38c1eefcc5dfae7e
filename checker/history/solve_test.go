package history_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

// distinctItems renames the items of a legal queue history so that no two are alike.
func distinctItems(h history.History) history.History {
	slices.SortFunc(h.Calls, func(a, b history.Call) int { return a.Hint - b.Hint })
	put, taken := 0, 0
	for i := range h.Calls {
		switch c := &h.Calls[i]; {
		case c.Method == spec.Enqueue && c.Hint == 0:
			c.Args[0] = -1 - i
		case c.Method == spec.Enqueue:
			c.Args[0], put = put, put+1
		case c.Result.OK:
			c.Result.Value, taken = taken, taken+1
		}
		h.Calls[i].Hint = 0
	}
	return h
}

func TestTheQueuesOwnMethodAgreesWithTheOracle(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	brute := oracle{spec: spec.Queue, before: history.Call.Precedes}
	verdicts := map[history.Verdict]int{}
	for range 30_000 {
		h := distinctItems(simulate(r, spec.Queue, 2+r.IntN(3), 4+r.IntN(6)))
		for range r.IntN(3) {
			a, b := &h.Calls[r.IntN(len(h.Calls))], &h.Calls[r.IntN(len(h.Calls))]
			if a.Method == spec.Dequeue && b.Method == spec.Dequeue {
				a.Result, b.Result = b.Result, a.Result
			} else if a.Method == spec.Dequeue {
				a.Result = anyResult(r, spec.Queue, spec.Dequeue)
			}
		}
		_, verdict := spec.Queue.Solve(h.Calls)
		if verdicts[verdict]++; verdict != history.Undecided {
			require.Equal(t, brute.judge(h), verdict, h)
		}
	}
	require.Greater(t, min(verdicts[history.Holds], verdicts[history.Violated]), 3000)
}

func TestALongQueueHistoryIsDecidedWithoutHints(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for range 20 {
		h := distinctItems(simulate(r, spec.Queue, 12, 600))
		if !slices.ContainsFunc(h.Calls, func(c history.Call) bool { return c.Pending() && c.Method == spec.Dequeue }) {
			require.Equal(t, history.Holds, history.Linearizable(spec.Queue).Judge(h))
		}
	}
}
