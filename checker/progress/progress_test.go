package progress_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	"lockstep/checker/sim/sync"
)

// parts is what the counters in these tests are made of.
type parts struct {
	value, other atomic.Int64
	mutex        sync.Mutex
}

func until(done func() bool) {
	for !done() {
		sched.Tick()
	}
}

func fetchAndAdd(p *parts, _ int) { p.value.Add(1) }

func retry(p *parts, _ int) {
	until(func() bool {
		v := p.value.Load()
		return p.value.CompareAndSwap(v, v+1)
	})
}

// patientRetry waits a while for a rival, but not for ever.
func patientRetry(p *parts, id int) {
	turns := 0
	until(func() bool { turns++; return p.other.Load() == 0 || turns == 200 })
	p.other.Add(1)
	retry(p, id)
	p.other.Add(-1)
}

// claim ends only if nobody else claims in between, so two threads can undo each other for ever.
func claim(p *parts, id int) {
	until(func() bool {
		p.other.Store(int64(id))
		p.value.Load()
		return p.other.Load() == int64(id)
	})
}

func flag(p *parts, _ int) {
	until(func() bool { return p.other.CompareAndSwap(0, 1) })
	p.other.Store(0)
}

func tickets(p *parts, _ int) {
	ticket := p.other.Add(1) - 1
	until(func() bool { return p.value.Load() == ticket })
	p.value.Add(1)
}

func mutex(p *parts, _ int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
}

// anything stands in for a model, since no promise here is about results.
func anything(spec *history.Spec) history.Condition { return history.Linearizable(spec) }

func counter(next func(*parts, int)) *checker.Target {
	return checker.Object[*parts]{
		Name: "counter", Size: checker.AtLeast(1), Condition: anything,
		Ops:       []checker.Op[*parts]{checker.Do1("Next", next, checker.Caller)},
		Scenarios: gen.Rounds{Round: []history.Method{0}}.Scenarios(),
	}.Bind(func(int) *parts { return new(parts) })
}

func judge(t *testing.T, next func(*parts, int), promise checker.Promise, token string) *failure.Failure {
	t.Helper()
	return breach(t, counter(next), promise, checker.Options{Seed: 1, Effort: 0.05, Replay: token})
}

func breach(t *testing.T, target *checker.Target, promise checker.Promise, o checker.Options) *failure.Failure {
	t.Helper()
	result, err := checker.Keeps(target, promise, 0, o)
	require.NoError(t, err)
	return result.Failure
}

func TestEachAlgorithmHasItsPlaceInTheHierarchy(t *testing.T) {
	promises := []checker.Promise{progress.WaitFree, progress.LockFree, progress.ObstructionFree, progress.StarvationFree}
	for name, tc := range map[string]struct {
		next  func(*parts, int)
		keeps [4]bool // in the order of promises
	}{
		"fetch-and-add":          {fetchAndAdd, [4]bool{true, true, true, true}},
		"a retry loop":           {retry, [4]bool{false, true, true, false}},
		"a bounded wait":         {patientRetry, [4]bool{false, true, true, true}},
		"a livelock":             {claim, [4]bool{false, false, true, false}},
		"a lock made of atomics": {flag, [4]bool{false, false, false, false}},
		"tickets":                {tickets, [4]bool{false, false, false, true}},
		"a mutex":                {mutex, [4]bool{false, false, false, true}},
	} {
		for i, promise := range promises {
			t.Run(name+"/"+promise.Name, func(t *testing.T) {
				promise.Bound = 3000
				finding := judge(t, tc.next, promise, "")
				require.Equal(t, tc.keeps[i], finding == nil, finding)
				if finding != nil {
					assert.Len(t, finding.Trace.Threads, 2, "shrunk to two threads")
					assert.Less(t, len(finding.Trace.Events), 60)
					finding.FoundIn = 0
					assert.Equal(t, finding, judge(t, tc.next, promise, finding.Replay))
					assert.Nil(t, judge(t, fetchAndAdd, promise, finding.Replay))
				}
			})
		}
	}
}

func TestAnAttackOnALogThatIsReplayedEndsBeforeItGrowsHuge(t *testing.T) {
	longest := int64(0)
	replayLog := func(p *parts, _ int) {
		for range 40 { // as a fast path that fails
			p.other.Load()
		}
		length := p.value.Add(1)
		longest = max(longest, length)
		until(func() bool { length--; return p.other.Load() != 0 || length == 0 })
	}
	assert.Nil(t, judge(t, replayLog, progress.WaitFree, ""))
	assert.Less(t, longest, int64(3000))
}

func TestACostlyConstructorSparesNoCall(t *testing.T) {
	cheap := counter(retry)
	target := cheap.With(func(size int) checker.Instance {
		sched.Charge(400_000)
		return cheap.New(size)
	})
	assert.NotNil(t, breach(t, target, progress.WaitFree, checker.Options{Seed: 1, Effort: 0.05}))
}

func TestOnlyAQueueIsFirstComeFirstServed(t *testing.T) {
	assert.Nil(t, judge(t, tickets, progress.FCFS(0), ""))
	for name, next := range map[string]func(*parts, int){"a flag": flag, "a mutex": mutex} {
		finding := judge(t, next, progress.FCFS(0), "")
		require.NotNil(t, finding, name)
		assert.Equal(t, failure.Order, finding.Kind, name)
	}
}

type latch interface {
	Open()
	Await()
}

type latchModel struct {
	checker.Waits
	open bool
}

func (l *latchModel) Open()  { l.open = true }
func (l *latchModel) Await() { l.WaitUntil(l.open) }

type spinningLatch struct {
	state atomic.Int64
	opens int64 // 1 if it is right
}

func (l *spinningLatch) Open()  { l.state.Store(l.opens) }
func (l *spinningLatch) Await() { until(func() bool { return l.state.Load() == 1 }) }

func TestACallThatTheModelKeepsWaitingIsNotStarved(t *testing.T) {
	awaiting := func(opens int64, before ...history.Op) *failure.Failure {
		target := checker.Object[latch]{
			Name: "latch", Model: func(int) latch { return new(latchModel) },
			Ops: []checker.Op[latch]{checker.Do("Open", latch.Open), checker.Do("Await", latch.Await)},
			Scenarios: checker.Scenarios{Generate: func(*rand.Rand, checker.Shape) checker.Scenario {
				return checker.Scenario{Before: before, Threads: [][]history.Op{{gen.Call(0, 1)}, {gen.Call(1, 1)}}, Endless: true}
			}},
		}.Bind(func(int) latch { return &spinningLatch{opens: opens} })
		return breach(t, target, progress.StarvationFree.Within(100), checker.Options{Effort: 0.01})
	}
	assert.Nil(t, awaiting(1), "nobody has opened it")
	assert.NotNil(t, awaiting(0, gen.Call(0, 0)), "it was opened in vain")
}

func TestAPanicUnderAnAdversaryIsAFinding(t *testing.T) {
	finding := judge(t, func(p *parts, _ int) {
		losses := 0
		until(func() bool {
			if losses++; losses == 2000 {
				panic("worn out")
			}
			v := p.value.Load()
			return p.value.CompareAndSwap(v, v+1)
		})
	}, progress.WaitFree, "")
	require.NotNil(t, finding)
	assert.Equal(t, failure.Panic, finding.Kind)
	assert.Contains(t, finding.Message, "worn out")
}
