package checker_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	"lockstep/checker/sim/sync"
)

// parts is what the counters in these tests are made of. They call the hooks that the rewriter
// would put in.
type parts struct {
	value, other atomic.Int64
	first, last  sync.Mutex
	plain        int
}

type nexter interface{ Next(id int) int }

type count int

func (c *count) Next(int) int { *c++; return int(*c - 1) }

type assembled struct {
	parts
	next func(*parts, int) int
}

func (a *assembled) Next(id int) int { return a.next(&a.parts, id) }

var counterObject = checker.Object[nexter]{
	Name: "counter", Size: checker.AtLeast(1), Model: func(int) nexter { return new(count) },
	Ops:       []checker.Op[nexter]{checker.Ask1("Next", nexter.Next, checker.Caller)},
	Scenarios: gen.Rounds{Round: []history.Method{0}}.Scenarios(),
}

func counter(next func(p *parts, id int) int) *checker.Target {
	return counterObject.Bind(func(int) nexter { return &assembled{next: next} })
}

// retrying gives up, with a wrong answer, after so many lost races.
func retrying(losses int) func(*parts, int) int {
	return func(p *parts, _ int) int {
		for lost := 0; lost != losses; lost++ {
			sched.Tick()
			if v := p.value.Load(); p.value.CompareAndSwap(v, v+1) {
				return int(v)
			}
		}
		return -1
	}
}

// impatient barges in after waiting so many turns for a rival to leave.
func impatient(turns int) func(*parts, int) int {
	return func(p *parts, _ int) int {
		for turn := 0; turn != turns && !p.other.CompareAndSwap(0, 1); turn++ {
			sched.Tick()
		}
		defer p.other.Store(0)
		return lostUpdate(p, 0)
	}
}

func lostUpdate(p *parts, _ int) int {
	v := p.value.Load()
	p.value.Store(v + 1)
	return int(v)
}

func task(seed uint64) checker.Options { return checker.Options{Seed: seed, Effort: 0.05} }

func schedules(t *testing.T, target *checker.Target, o checker.Options) checker.Result {
	t.Helper()
	result, err := checker.Schedules(target, o)
	require.NoError(t, err)
	return result
}

func TestEachKindOfBugIsFoundShrunkAndReplayed(t *testing.T) {
	for name, tc := range map[string]struct {
		next  func(*parts, int) int
		kind  failure.Kind
		calls int
	}{
		"a lost update":                     {lostUpdate, failure.Consistency, 2},
		"a retry that gives up":             {retrying(7), failure.Consistency, 8},
		"a wait that gives up":              {impatient(900), failure.Consistency, 2},
		"right logic on a plain variable":   {racy, failure.Race, 2},
		"locks taken in opposite orders":    {oppositeOrders, failure.Deadlock, 2},
		"a spin that nobody ends":           {spinsAfterALoss, failure.Deadlock, 2},
		"a loop that touches nothing":       {idlesAfterALoss, failure.Deadlock, 2},
		"a panic that needs three overlaps": {panicsInACrowd, failure.Panic, 3},
	} {
		t.Run(name, func(t *testing.T) {
			finding := schedules(t, counter(tc.next), task(1)).Failure
			require.NotNil(t, finding)
			assert.Equal(t, tc.kind, finding.Kind, finding.Message)
			assert.Equal(t, tc.calls, finding.Trace.Calls)
			assert.Less(t, len(finding.Trace.Events), 60, "repetition is folded")

			again := task(2)
			again.Replay = finding.Replay
			finding.FoundIn = 0
			assert.Equal(t, finding, schedules(t, counter(tc.next), again).Failure)
			assert.Nil(t, schedules(t, counter(retrying(-1)), again).Failure, "mended code passes the replay")
		})
	}
}

func TestRivalsThatDoNotOverlapBecomeOneThread(t *testing.T) {
	for seed := range uint64(5) {
		target := counter(retrying(2))
		// The scenarios of this search have three threads.
		target.Searches = slices.DeleteFunc(target.Searches, func(s checker.Search) bool { return s.Name != "crowd" })
		finding := schedules(t, target, task(seed)).Failure
		require.NotNil(t, finding)
		assert.Len(t, finding.Trace.Threads, 2)
	}
}

func racy(p *parts, _ int) int {
	*sched.Write(&p.plain) = 1
	return int(p.value.Add(1) - 1)
}

func oppositeOrders(p *parts, id int) int {
	outer, inner := &p.first, &p.last
	if id%2 == 1 {
		outer, inner = inner, outer
	}
	outer.Lock()
	defer outer.Unlock()
	inner.Lock()
	defer inner.Unlock()
	return lostUpdate(p, id)
}

func spinsAfterALoss(p *parts, _ int) int {
	v := p.value.Load()
	for !p.value.CompareAndSwap(v, v+1) {
		sched.Tick()
	}
	return int(v)
}

func idlesAfterALoss(p *parts, _ int) int {
	v := p.value.Load()
	for won := p.value.CompareAndSwap(v, v+1); !won; {
		sched.Tick()
	}
	return int(v)
}

func panicsInACrowd(p *parts, _ int) int {
	if p.other.Add(1) == 3 {
		panic("too many")
	}
	defer p.other.Add(-1)
	return int(p.value.Add(1) - 1)
}

func TestRightCodePasses(t *testing.T) {
	for name, next := range map[string]func(*parts, int) int{
		"a retry loop": retrying(-1),
		"a spin":       impatient(-1),
		"a pause that looks like a spin for a long time": func(p *parts, _ int) int {
			for range 6000 {
				sched.Tick()
				p.other.Load()
			}
			return int(p.value.Add(1) - 1)
		},
	} {
		t.Run(name, func(t *testing.T) {
			check := schedules(t, counter(next), task(1))
			assert.Nil(t, check.Failure)
			assert.GreaterOrEqual(t, check.Runs, 300)
		})
	}
}

func TestARunThatIsOnlyLongIsALimitNotADeadlock(t *testing.T) {
	check := schedules(t, counter(func(*parts, int) int {
		for {
			sched.Tick()
			new(atomic.Int64).Store(1)
		}
	}), checker.Options{Effort: 0.001})
	require.NotNil(t, check.Failure)
	assert.Equal(t, failure.Limit, check.Failure.Kind)
	assert.Positive(t, check.Coverage.CutOff)
}

func TestTheSeedAloneDecidesTheReport(t *testing.T) {
	for _, next := range []func(*parts, int) int{retrying(-1), retrying(3)} {
		first := schedules(t, counter(next), task(5))
		assert.Equal(t, first, schedules(t, counter(next), task(5)))
	}
	assert.NotEqual(t, schedules(t, counter(retrying(-1)), task(5)), schedules(t, counter(retrying(-1)), task(6)))
}

func TestSequentialFindsAWrapAround(t *testing.T) {
	check, err := checker.Sequential(counter(func(p *parts, _ int) int { return int(uint8(p.value.Add(1) - 1)) }), task(1))
	require.NoError(t, err)
	require.NotNil(t, check.Failure)
	assert.Equal(t, failure.Result, check.Failure.Kind)
	assert.Equal(t, 257, check.Failure.Trace.Calls)
}

func TestAnUndecidedHistoryIsNeverAPass(t *testing.T) {
	target := counter(retrying(-1))
	target.Condition = undecided{}
	_, err := checker.Schedules(target, task(1))
	require.ErrorContains(t, err, "too hard to decide")
}

type undecided struct{ history.Condition }

func (undecided) Judge(history.History) history.Verdict { return history.Undecided }
