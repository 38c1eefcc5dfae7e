package checker_test

import (
	"math/rand/v2"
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
	"lockstep/checker/spec"
	"lockstep/internal/exercise"
	"lockstep/internal/job"
	"lockstep/internal/report"
)

// parts is what the counters in these tests are made of. They call the hooks that the rewriter
// would put in.
type parts struct {
	value, other atomic.Int64
	first, last  sync.Mutex
	plain        int
}

func counter(next func(p *parts, id int) int) *checker.Target {
	scripts := gen.Rounds{Round: []history.Method{spec.Next}}
	return &checker.Target{
		Spec: spec.Counter, Sized: true, Condition: history.Linearizable(spec.Counter), Breach: failure.Consistency,
		Sequential: scripts.Sequential, Generate: scripts.Generate, Valid: scripts.Valid,
		New: func(int) checker.Instance {
			p := checker.Built(new(parts))
			return func(op history.Op) history.Result { return history.Result{Value: next(p, op.Thread)} }
		},
	}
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

func task(seed uint64) job.Job {
	return job.Job{Exercise: exercise.Exercise{ID: "test/counter"}, Check: exercise.Schedules, Seed: seed, Effort: 0.05}
}

func schedules(t *testing.T, target *checker.Target, j job.Job) report.Check {
	t.Helper()
	check, err := checker.Schedules(target, j, func(float64) {})
	require.NoError(t, err)
	return check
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
			finding := schedules(t, counter(tc.next), task(1)).Finding
			require.NotNil(t, finding)
			assert.Equal(t, tc.kind, finding.Kind, finding.Message)
			assert.Equal(t, tc.calls, finding.Trace.Calls)
			assert.Less(t, len(finding.Trace.Events), 60, "repetition is folded")

			again := task(2)
			again.Replay = finding.Replay
			finding.FoundIn = 0
			assert.Equal(t, finding, schedules(t, counter(tc.next), again).Finding)
			assert.Equal(t, report.Pass, schedules(t, counter(retrying(-1)), again).Status, "mended code passes the replay")
		})
	}
}

func TestRivalsThatDoNotOverlapBecomeOneThread(t *testing.T) {
	for seed := range uint64(5) {
		j := task(seed)
		j.Focus.Strategy = "crowd" // whose scenarios have three threads
		finding := schedules(t, counter(retrying(2)), j).Finding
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
			assert.Equal(t, report.Pass, check.Status)
			assert.GreaterOrEqual(t, check.Schedules, 300)
		})
	}
}

func TestARunThatIsOnlyLongIsALimitNotADeadlock(t *testing.T) {
	check := schedules(t, counter(func(*parts, int) int {
		for {
			sched.Tick()
			new(atomic.Int64).Store(1)
		}
	}), job.Job{Effort: 0.001})
	require.Equal(t, report.Fail, check.Status)
	assert.Equal(t, failure.Limit, check.Finding.Kind)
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
	require.NotNil(t, check.Finding)
	assert.Equal(t, failure.Result, check.Finding.Kind)
	assert.Equal(t, 257, check.Finding.Trace.Calls)
}

func TestAnUndecidedHistoryIsNeverAPass(t *testing.T) {
	target := counter(retrying(-1))
	target.Condition = undecided{}
	_, err := checker.Schedules(target, task(1), func(float64) {})
	require.ErrorContains(t, err, "too hard to decide")
}

type undecided struct{ history.Condition }

func (undecided) Judge(history.History) history.Verdict { return history.Undecided }

func FuzzDecodePlan(f *testing.F) {
	target := counter(lostUpdate)
	var seed checker.Encoder
	seed.Plan(target.Spec, checker.Plan{Scenario: target.Generate(rand.New(rand.NewPCG(1, 1)), checker.Shape{Threads: 3, Calls: 2})})
	f.Add([]byte(seed))
	f.Add(slices.Concat([]byte(seed[:len(seed)-1]), []byte{4, 2, 0, 6, 4, 2, 2}))
	f.Fuzz(func(t *testing.T, data []byte) {
		decoder := checker.Decoder{Data: data}
		plan := decoder.Plan(target)
		if decoder.Err() != nil {
			return
		}
		var encoded checker.Encoder
		encoded.Plan(target.Spec, plan)
		again := checker.Decoder{Data: encoded}
		assert.Equal(t, plan, again.Plan(target))
		require.NoError(t, again.Err())
	})
}
