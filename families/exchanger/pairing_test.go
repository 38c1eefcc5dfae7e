package exchanger

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

func timedOut(gave, start, end int) history.Call {
	return history.Call{Op: gen.Call(0, exchange, gave, 0), Start: start, End: end}
}

func swapped(gave, got, start, end int) history.Call {
	c := timedOut(gave, start, end)
	c.Result = history.Result{Value: got, OK: true}
	return c
}

func pending(gave, start int) history.Call { return timedOut(gave, start, history.Never) }

func TestPairing(t *testing.T) {
	waited := func(d time.Duration) history.Call {
		return history.Call{Op: gen.Call(0, exchange, 1, int(time.Minute)), Waited: d, Start: 1, End: 2}
	}
	type calls = []history.Call
	for name, tc := range map[string]struct {
		calls calls
		says  string
	}{
		"two overlapping calls swap":        {calls{swapped(1, 2, 1, 4), swapped(2, 1, 2, 3)}, ""},
		"or both time out":                  {calls{timedOut(1, 1, 4), timedOut(2, 2, 3)}, ""},
		"a partner need not have returned":  {calls{pending(1, 1), swapped(2, 1, 2, 3)}, ""},
		"equal values pair off by time":     {calls{swapped(0, 0, 1, 8), swapped(0, 0, 2, 4), swapped(0, 0, 3, 5), swapped(0, 0, 6, 7)}, ""},
		"a call may give up a little early": {calls{waited(59 * time.Second)}, ""},
		"but not long before the end":       {calls{waited(time.Second)}, "returned false after 1s"},
		"nobody is their own partner":       {calls{swapped(1, 1, 1, 2)}, "no other call offered"},
		"success is mutual":                 {calls{timedOut(1, 1, 4), swapped(2, 1, 2, 3)}, "timed out"},
		"partners overlap":                  {calls{timedOut(1, 1, 2), swapped(2, 1, 3, 4)}, "had returned before"},
		"no value comes from the future":    {calls{swapped(1, 2, 1, 2), swapped(2, 1, 3, 4)}, "had not yet begun"},
		"an offer is taken once":            {calls{pending(1, 1), swapped(2, 1, 2, 3), swapped(3, 1, 4, 5)}, "partner of another call"},
		"three do not swap in a ring":       {calls{swapped(1, 2, 1, 4), swapped(2, 3, 2, 5), swapped(3, 1, 3, 6)}, "returned 3 and not 1"},
	} {
		t.Run(name, func(t *testing.T) {
			p, h := Object.Bind(nil).Condition, history.History{Calls: tc.calls}
			if tc.says == "" {
				assert.Equal(t, history.Holds, p.Judge(h))
				return
			}
			require.Equal(t, history.Violated, p.Judge(h))
			assert.Contains(t, p.Explain(h).Message, tc.says)
		})
	}
}

// pairsOff tries every pairing.
func pairsOff(calls []history.Call) bool {
	i := slices.IndexFunc(calls, func(c history.Call) bool { return c.Result.OK })
	if i < 0 {
		return true
	}
	rest := slices.Delete(slices.Clone(calls), i, i+1)
	for j, other := range rest {
		if suit(calls[i], other) && pairsOff(slices.Delete(slices.Clone(rest), j, j+1)) {
			return true
		}
	}
	return false
}

func TestTheGreedyPairingFindsOneWhereverThereIsOne(t *testing.T) {
	r, legal := rand.New(rand.NewPCG(1, 2)), 0
	for range 20_000 {
		calls := make([]history.Call, 2+r.IntN(6))
		times, kinds := r.Perm(2*len(calls)), 1+r.IntN(2)
		for i := range calls {
			start, end := min(times[2*i], times[2*i+1]), max(times[2*i], times[2*i+1])
			if calls[i] = swapped(r.IntN(kinds), r.IntN(kinds), start, end); gen.OneIn(r, 5) {
				calls[i] = pending(r.IntN(kinds), start)
			}
		}
		want := pairsOff(calls)
		require.Equal(t, want, new(pairing).single(history.History{Calls: calls}) < 0, calls)
		if want {
			legal++
		}
	}
	assert.InDelta(t, 10_000, legal, 7000)
}

func TestRealGoroutinesAreNeverKeptWaiting(t *testing.T) {
	r := checker.NewRand(1, "test")
	for range 200 {
		s := generate(r, checker.Shape{Threads: 3, Calls: 3, Finishing: true})
		for _, op := range s.All() {
			require.Less(t, time.Duration(op.Args[1]), time.Millisecond)
		}
	}
}
