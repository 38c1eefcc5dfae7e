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
)

func op(text string) history.Op {
	return gen.Call(0, 0, slices.IndexFunc(operations, func(o operation) bool { return o.text == text }))
}

// oneByOne makes the history of calls that do not overlap.
func oneByOne(ops []history.Op, result func(i int) int) (h history.History) {
	for i, op := range ops {
		h.Calls = append(h.Calls, history.Call{Op: op, Result: answers.Encode(answer{op.Args[0], result(i)}), Start: 2*i + 1, End: 2*i + 2})
	}
	return h
}

func TestEachKindIsJudgedByItsOwnRules(t *testing.T) {
	queue := []history.Op{op("Enqueue(1)"), op("Enqueue(2)"), op("Dequeue()")}
	stack := []history.Op{op("Push(1)"), op("Push(2)"), op("Pop()")}
	counter := []history.Op{op("Next()"), op("Next()")}
	for name, tc := range map[string]struct {
		ops       []history.Op
		results   []int
		complaint string
	}{
		"no calls":                   {nil, nil, ""},
		"a queue gives the oldest":   {queue, []int{0, 0, 1}, ""},
		"and not the newest":         {queue, []int{0, 0, 2}, "held [1, 2]"},
		"a stack gives the newest":   {stack, []int{0, 0, 2}, ""},
		"and is not empty":           {stack, []int{0, 0, empty}, "Pop()) had to return 2, not empty"},
		"a new queue is empty":       {queue[2:], []int{4}, "The object was new"},
		"an Enqueue has no result":   {queue[:1], []int{4}, "had to return nothing, not 4"},
		"a counter counts":           {counter, []int{0, 1}, ""},
		"and applies each call once": {counter, []int{0, 2}, "Next()) had to return 1, not 2"},
	} {
		t.Run(name, func(t *testing.T) {
			h, c := oneByOne(tc.ops, func(i int) int { return tc.results[i] }), Description.Bind(nil).Condition
			require.Equal(t, tc.complaint == "", c.Judge(h) == history.Holds)
			if tc.complaint != "" {
				assert.Contains(t, c.Explain(h).Message, tc.complaint)
			}
		})
	}
}

func TestTheSequentialObjectPassesEveryScenario(t *testing.T) {
	r, c, tried := rand.New(rand.NewPCG(1, 0)), Description.Bind(nil).Condition, map[kind]bool{}
	all := sequentialScenarios(r)
	for range 500 {
		all = append(all, generate(r, checker.Shape{Threads: 2 + r.IntN(4), Calls: 1 + r.IntN(6)}))
	}
	for _, s := range all {
		ops, object := s.All(), newSequential(model{}).Clone()
		require.Equal(t, history.Holds, c.Judge(oneByOne(ops, func(i int) int {
			object.Clone().Apply(ops[i].Args[0]) // must leave the original alone
			return object.Apply(ops[i].Args[0])
		})))
		tried[operations[ops[0].Args[0]].kind] = true
	}
	assert.Len(t, tried, int(kinds))
}

func TestWhatNoCallerWouldDoIsRefused(t *testing.T) {
	assert.Panics(t, func() { newSequential(model{}).Apply(0) })
	assert.False(t, Description.Bind(nil).Accepts(checker.Scenario{Size: 1, Before: []history.Op{op("Pop()"), op("Dequeue()")}}))
	assert.False(t, Description.Bind(nil).Accepts(checker.Scenario{Size: 1, Before: []history.Op{op("Push(-1)")}}))
}

func TestTheSolversAgreeWithASearch(t *testing.T) {
	searched := Description
	searched.Solve = nil
	r, search, seen := rand.New(rand.NewPCG(1, 0)), searched.Bind(nil).Condition, map[history.Verdict]int{}
	for range 3000 {
		ops, object := (&user{r: r, kind: gen.Pick(r, queue, stack)}).calls(6, 0), new(model)
		h := oneByOne(ops, func(i int) int { return object.Apply(0, ops[i].Args[0]) + r.IntN(12)/11 })
		stamps := r.Perm(2 * len(ops))
		for i := range h.Calls {
			h.Calls[i].Start, h.Calls[i].End = 1+min(stamps[2*i], stamps[2*i+1]), 1+max(stamps[2*i], stamps[2*i+1])
			if gen.OneIn(r, 12) {
				h.Calls[i].End, h.Calls[i].Result = history.Never, history.Result{}
			}
		}
		if _, verdict := solve(h.Calls); verdict != history.Undecided {
			require.Equal(t, search.Judge(h), verdict, "%+v", h)
			seen[verdict]++
		}
	}
	assert.Greater(t, min(seen[history.Holds], seen[history.Violated]), 300)
}
