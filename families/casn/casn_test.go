package casn

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

func TestCondition(t *testing.T) {
	target := Bind[Words](nil).Target
	try := func(start, end, second int, ok bool) history.Call {
		op := gen.CallWith(0, casn, swap{1, second, 2}, swap{0, 0, 1})
		return history.Call{Op: op, Result: history.Result{OK: ok}, Start: start, End: end}
	}
	look := func(start, word, got int) history.Call {
		return history.Call{Op: gen.Call(1, read, word), Result: history.Result{Value: got}, Start: start, End: start + 1}
	}
	for name, tc := range map[string]struct {
		calls []history.Call
		want  history.Verdict
	}{
		"old and then new":             {[]history.Call{try(1, 9, 0, true), look(2, 0, 0), look(4, 1, 2)}, history.Holds},
		"never new and then old":       {[]history.Call{try(1, 9, 0, true), look(2, 0, 1), look(4, 1, 0)}, history.Violated},
		"one mismatch changes no word": {[]history.Call{try(1, 2, 5, false), look(3, 0, 0)}, history.Holds},
		"of two rivals one wins":       {[]history.Call{try(1, 3, 0, true), try(2, 4, 0, false)}, history.Holds},
		"not both":                     {[]history.Call{try(1, 3, 0, true), try(2, 4, 0, true)}, history.Violated},
		"and not neither":              {[]history.Call{try(1, 3, 0, false), try(2, 4, 0, false)}, history.Violated},
	} {
		assert.Equal(t, tc.want, target.Condition.Judge(history.History{Size: 2, Calls: tc.calls}), name)
	}
	assert.Equal(t, "CASN([1 0], [5 0], [2 1])", target.Spec.FormatOp(try(1, 2, 5, false).Op))
}

func TestIndicesDifferAndExist(t *testing.T) {
	accepts := func(swaps ...swap) bool {
		return Bind[Words](nil).Target.Accepts(gen.Alone(2, []history.Op{gen.CallWith(0, casn, swaps...)}))
	}
	assert.True(t, accepts(swap{word: 1}, swap{word: 0}))
	assert.False(t, accepts(swap{word: 1}, swap{word: 0}, swap{word: 1}))
	assert.False(t, accepts(swap{word: 2}))
}

// careless writes its words without comparing the last of several.
type careless struct{ model }

func (c *careless) CASN(indices, expected, updated []int) bool {
	if last := len(indices) - 1; last > 0 {
		expected[last] = c.words[indices[last]]
	}
	return c.model.CASN(indices, expected, updated)
}

func TestShrinkingDropsRowsAndLowersNumbers(t *testing.T) {
	target := Bind(func(n int) *careless { return &careless{model{make([]int, n)}} }).Target
	target.Sequential = func(*rand.Rand) []checker.Scenario {
		return []checker.Scenario{gen.Alone(9, []history.Op{gen.CallWith(0, casn, swap{8, 0, 70}, swap{5, 0, 70}, swap{3, 70, 90})})}
	}
	result, err := checker.Sequential(target, checker.Options{})
	require.NoError(t, err)
	require.NotNil(t, result.Failure)
	assert.Equal(t, "New(2)", result.Failure.Trace.Object)
	assert.Equal(t, "CASN([1 0], [0 1], [1 2])", result.Failure.Trace.Events[0].Text)
}

// A replay token may hold any numbers.
func FuzzRowsOfAToken(f *testing.F) {
	target := Bind[Words](nil).Target
	var seed checker.Encoder
	seed.Scenario(target, gen.Alone(2, []history.Op{gen.CallWith(0, casn, swap{1, -1, 1 << 20}, swap{0, 0, 1})}))
	f.Add([]byte(seed))
	f.Fuzz(func(t *testing.T, data []byte) {
		decoder := checker.Decoder{Data: data}
		s := decoder.Scenario(target)
		if decoder.Err() != nil {
			return
		}
		var again checker.Encoder
		again.Scenario(target, s)
		require.Equal(t, s, (&checker.Decoder{Data: again}).Scenario(target))
		call := target.Locked(s.Size)
		for _, op := range s.All() {
			require.NotPanics(t, func() { call(op) })
		}
	})
}
