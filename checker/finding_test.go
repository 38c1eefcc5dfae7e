package checker_test

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/checker/sched"
	"lockstep/checker/search"
	"lockstep/checker/sim/atomic"
)

func failureOf(t *testing.T, check func(*checker.Target, checker.Options) (checker.Result, error), target *checker.Target) *failure.Failure {
	t.Helper()
	result, err := check(target, task(1))
	require.NoError(t, err)
	require.NotNil(t, result.Failure)
	return result.Failure
}

// screen is the rows that fit on one.
func screen(f *failure.Failure) string {
	var ranks []int
	for _, e := range f.Trace.Events {
		ranks = append(ranks, e.Rank())
	}
	var rows []string
	for i, shown := range failure.Outline(ranks, 60) {
		if shown {
			rows = append(rows, f.Trace.Events[i].Text)
		}
	}
	return strings.Join(rows, "\n")
}

type speechless struct{ history.Condition }

func (speechless) Explain(history.History) history.Explanation { panic("no words") }

type broken struct{ history.Condition }

func (broken) Judge(history.History) history.Verdict { panic("no verdict") }

func TestAFaultWhileShrinkingOrExplainingLeavesAPlainerFailure(t *testing.T) {
	for name, spoil := range map[string]func(*checker.Target){
		"in the explanation": func(target *checker.Target) { target.Condition = speechless{target.Condition} },
		"in shrinking":       func(target *checker.Target) { target.Valid = func(checker.Scenario) bool { panic("no idea") } },
		"in printing a call": func(target *checker.Target) {
			target.Spec.Methods[0].ShowArgs = func(history.Op) string { panic("no name") }
		},
	} {
		t.Run(name, func(t *testing.T) {
			target := counter(lostUpdate)
			spoil(target)
			found := failureOf(t, checker.Schedules, target)
			assert.Equal(t, failure.Consistency, found.Kind)
			assert.NotEmpty(t, found.Message)
			assert.NotNil(t, schedules(t, counter(lostUpdate), checker.Options{Replay: found.Replay}).Failure)
		})
	}
}

func TestABrokenPromiseStandsThoughItCannotBeExplained(t *testing.T) {
	target := counter(impatient(-1))
	target.Spec.Methods[0].ShowArgs = func(history.Op) string { panic("no name") }
	result, err := checker.Keeps(target, progress.LockFree.Within(500), 0, task(1))
	require.NoError(t, err)
	require.NotNil(t, result.Failure)
	assert.Equal(t, failure.Progress, result.Failure.Kind)
	assert.NotEmpty(t, result.Failure.Replay)
}

func TestAPanicWhileJudgingIsNoFailure(t *testing.T) {
	target := counter(lostUpdate)
	target.Condition = broken{target.Condition}
	assert.PanicsWithValue(t, "no verdict", func() { _, _ = checker.Schedules(target, task(1)) })
}

func TestACostlyConstructorIsExplainedInFull(t *testing.T) {
	target := counterObject.Bind(func(int) nexter {
		slots := make([]int, 70_000)
		for i := range slots {
			sched.Tick()
			*sched.Write(&slots[i]) = i
		}
		return &assembled{next: lostUpdate}
	})
	found := failureOf(t, checker.Schedules, target)
	require.NotNil(t, found.Trace)
	assert.Equal(t, 2, found.Trace.Calls)
}

func TestOnlyWhatOneCallerShowsIsAFailureOfOneThread(t *testing.T) {
	ownCount := func(p *parts, id int) int {
		if p.other.Swap(int64(id)) != int64(id) {
			p.value.Store(0)
		}
		return int(p.value.Add(1) - 1)
	}
	found := failureOf(t, checker.Sequential, counter(ownCount))
	assert.True(t, found.NeedsThreads)
	assert.Equal(t, failure.Consistency, found.Kind)
	assert.NotContains(t, found.Title, "one thread")

	found = failureOf(t, checker.Sequential, counter(func(p *parts, id int) int { return ownCount(p, id) % 100 }))
	assert.False(t, found.NeedsThreads, "a later scenario fails with one caller")
	assert.Equal(t, failure.Result, found.Kind)
	assert.Len(t, found.Trace.Threads, 1)
}

// busy takes steps that follow no pattern.
func busy(steps int) {
	words, r := make([]atomic.Int64, 2), rand.New(rand.NewPCG(1, 1))
	var other struct{ a, b, c atomic.Int64 }
	sched.Made(&other, "other")
	for range steps {
		gen.Pick(r, &words[0], &other.a, &other.b, &other.c).Add(1)
	}
}

func TestATraceKeepsTheWriteThatWasOverwritten(t *testing.T) {
	found := failureOf(t, checker.Schedules, counter(func(p *parts, _ int) int {
		busy(50)
		v := p.value.Load()
		busy(50)
		p.value.Store(v + 1)
		busy(50)
		return int(v)
	}))
	assert.Regexp(t, `(?s)value.Load\(\) → 0.*value.Store\(1\).*value.Store\(1\)\noverwrites what thread \d wrote`, screen(found))
}

func TestATraceHasTheLegalOrderAndTheImpossibleCall(t *testing.T) {
	trace := failureOf(t, checker.Schedules, counter(lostUpdate)).Trace
	require.NotNil(t, trace.Order)
	require.Len(t, trace.Order.Calls, 1)
	require.Len(t, trace.Order.Stuck, 1)
	var ends []failure.Event
	for _, e := range trace.Events {
		if e.Kind == failure.EventReturn {
			ends = append(ends, e)
		}
	}
	require.Len(t, ends, 2)
	assert.Equal(t, []any{1, false, 0, true}, []any{ends[0].Place, ends[0].Impossible, ends[1].Place, ends[1].Impossible})
	assert.Equal(t, ends[1].Thread, trace.Order.Stuck[0].Thread)
}

func TestEachStepHasTheNodesAsItLeftThem(t *testing.T) {
	trace := failureOf(t, checker.Schedules, queue.Bind(func(size int) Queue { return newLinkedQueue(size, true) })).Trace
	store, stores := regexp.MustCompile(`^(node#\d+)\.next\.Store\((node#\d+)\)$`), 0
	next := func(e failure.Event, name string) string {
		for _, i := range trace.Heap.Views[e.View-1] {
			if node := trace.Heap.Nodes[i]; node.Name == name {
				return node.Fields[1].Value
			}
		}
		return "out of view"
	}
	for i, e := range trace.Events {
		if match := store.FindStringSubmatch(e.Text); match != nil {
			stores++
			assert.NotEqual(t, match[2], next(trace.Events[i-1], match[1]))
			assert.Equal(t, match[2], next(e, match[1]))
		}
	}
	assert.GreaterOrEqual(t, stores, 2)
}

func TestATraceKeepsTheSwapThatALoopTurnsOn(t *testing.T) {
	found := failureOf(t, checker.Schedules, counter(func(p *parts, _ int) int {
		for v := p.value.Load(); ; {
			for range 40 {
				p.other.CompareAndSwap(0, 0)
			}
			if sched.Tick(); p.value.CompareAndSwap(v, v+1) {
				return int(v)
			}
		}
	}))
	assert.Regexp(t, `(?s)value.CompareAndSwap\(0, 1\) → true.*value.CompareAndSwap\(0, 1\) → false`, screen(found))
	assert.NotContains(t, found.Message, "wait")
}

func TestAPackedWordIsAlwaysHexadecimal(t *testing.T) {
	found := failureOf(t, checker.Schedules, counterObject.Bind(func(int) nexter {
		word := sched.Made(new(atomic.Uint64), "word")
		return &assembled{next: func(p *parts, id int) int {
			word.CompareAndSwap(1<<31, 1<<33)
			word.Store(1 << 31)
			return lostUpdate(p, id)
		}}
	}))
	assert.Contains(t, screen(found), "word.CompareAndSwap(0x80000000, 0x200000000)")
	assert.Contains(t, screen(found), "word.Store(0x80000000)")
	assert.Contains(t, screen(found), "value.Store(1)")
}

func replayed(t *testing.T, target *checker.Target, plan checker.Plan) *failure.Failure {
	t.Helper()
	var run checker.Encoder
	run.Plan(target, plan)
	found := schedules(t, target, checker.Options{Replay: failure.Token(run)}).Failure
	require.NotNil(t, found)
	require.NotNil(t, found.Trace)
	return found
}

func TestALongRunHasAShortTrace(t *testing.T) {
	const calls, wrong = 120_000, 65_536
	found := replayed(t, counter(func(p *parts, _ int) int { return int(p.value.Add(1)-1) % wrong }),
		checker.Plan{Scenario: checker.Scenario{Size: 1, Before: gen.Repeat(calls, gen.Call(0, 0))}})
	assert.Less(t, len(found.Trace.Events), 40)
	assert.Contains(t, screen(found), "value.Add(1) → 65537")
}

func TestACrowdHasANarrowTrace(t *testing.T) {
	const threads = 128
	plan := checker.Plan{Scenario: checker.Scenario{Size: threads}, Hold: 500}
	for id := range threads {
		plan.Threads = append(plan.Threads, []history.Op{gen.Call(id, 0)})
		plan.Turns = append(plan.Turns, search.Turn{Thread: sched.ThreadID(id + 1), Until: sched.Position{Step: 1}})
	}
	found := replayed(t, counter(func(p *parts, _ int) int {
		if p.other.Add(1) == threads {
			return -1
		}
		return int(p.value.Add(1) - 1)
	}), plan)
	assert.LessOrEqual(t, len(found.Trace.Threads), 8)
	assert.Less(t, len(found.Trace.Events), 60)
	assert.True(t, slices.Contains(found.Trace.Threads, "thread 127"), "the culprit stays")
	assert.Less(t, len(found.Message), 600)
}
