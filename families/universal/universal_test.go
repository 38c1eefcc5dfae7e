package universal

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/spec"
)

func op(kind *history.Spec, own history.Method, args ...int) history.Op {
	return gen.Call(0, history.Method(slices.Index(methods, method{kind, own})), args...)
}

// oneByOne makes the history of calls that do not overlap.
func oneByOne(ops []history.Op, result func(i int) int) (h history.History) {
	for i, op := range ops {
		h.Calls = append(h.Calls, history.Call{Op: op, Result: resultOf(op.Method, result(i)), Start: 2*i + 1, End: 2*i + 2})
	}
	return h
}

func TestEachKindIsJudgedByItsOwnSpecification(t *testing.T) {
	queue := []history.Op{op(spec.Queue, spec.Enqueue, 1), op(spec.Queue, spec.Enqueue, 2), op(spec.Queue, spec.Dequeue)}
	stack := []history.Op{op(spec.Stack, spec.Push, 1), op(spec.Stack, spec.Push, 2), op(spec.Stack, spec.Pop)}
	counter := []history.Op{op(spec.Counter, spec.Next), op(spec.Counter, spec.Next)}
	for name, tc := range map[string]struct {
		ops       []history.Op
		results   []int
		complaint string
	}{
		"no calls":                   {nil, nil, ""},
		"a queue gives the oldest":   {queue, []int{0, 0, 1}, ""},
		"and not the newest":         {queue, []int{0, 0, 2}, "the queue held [1, 2]"},
		"a stack gives the newest":   {stack, []int{0, 0, 2}, ""},
		"and is not empty":           {stack, []int{0, 0, empty}, "Pop() had to return 2, not empty"},
		"a counter counts":           {counter, []int{0, 1}, ""},
		"and applies each call once": {counter, []int{0, 2}, "Next() had to return 1, not 2"},
	} {
		t.Run(name, func(t *testing.T) {
			h, c := oneByOne(tc.ops, func(i int) int { return tc.results[i] }), newCondition()
			require.Equal(t, tc.complaint == "", c.Judge(h) == history.Holds)
			if tc.complaint != "" {
				assert.Contains(t, c.Explain(h).Message, tc.complaint)
			}
		})
	}
}

func TestTheSequentialObjectPassesEveryScenario(t *testing.T) {
	r, c, tried := rand.New(rand.NewPCG(1, 0)), newCondition(), map[*history.Spec]bool{}
	all := sequentialScenarios(r)
	for range 500 {
		all = append(all, generate(r, checker.Shape{Threads: 2 + r.IntN(4), Calls: 1 + r.IntN(6)}))
	}
	for _, s := range all {
		require.True(t, valid(s), s)
		ops, object := gen.All(s), newSequential(nil).Clone()
		require.Equal(t, history.Holds, c.Judge(oneByOne(ops, func(i int) int {
			object.Clone().Apply(pack(ops[i])) // must leave the original alone
			return object.Apply(pack(ops[i]))
		})))
		tried[methods[ops[0].Method].kind] = true
	}
	assert.Len(t, tried, len(kinds))
}

func TestWhatNoCallerWouldDoIsRefused(t *testing.T) {
	assert.Panics(t, func() { newSequential(nil).Apply(0) })
	assert.False(t, valid(checker.Scenario{Size: 1, Before: []history.Op{op(spec.Stack, spec.Pop), op(spec.Queue, spec.Dequeue)}}))
	assert.False(t, valid(checker.Scenario{Size: 1, Before: []history.Op{op(spec.Stack, spec.Push, -1)}}))
}
