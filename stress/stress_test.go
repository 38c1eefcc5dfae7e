package stress

import (
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
)

// repeating has each thread repeat some methods.
func repeating(target *checker.Target, methods ...history.Method) *checker.Target {
	target.Generate = func(r *rand.Rand, shape checker.Shape) checker.Scenario {
		scenario := checker.Scenario{Size: shape.Threads, Threads: make([][]history.Op, shape.Threads)}
		for thread := range scenario.Threads {
			for i := range shape.Calls * len(methods) {
				op := history.Op{Thread: thread, Method: methods[i%len(methods)]}
				if target.Spec.Methods[op.Method].Args > 0 {
					op.Args[0] = r.IntN(100)
				}
				scenario.Threads[thread] = append(scenario.Threads[thread], op)
			}
		}
		return scenario
	}
	target.Valid = nil
	return target
}

type fifo struct{ items []int }

func (q *fifo) Enqueue(item int) { q.items = append(q.items, item) }

func (q *fifo) Dequeue() (item int, ok bool) {
	if ok = len(q.items) > 0; ok {
		item, q.items = q.items[0], q.items[1:]
	}
	return item, ok
}

const (
	enqueue history.Method = iota
	dequeue
)

// lockedQueue is right by construction: it is the model under a lock.
func lockedQueue(methods ...history.Method) *checker.Target {
	target := checker.Object[*fifo]{
		Name: "queue", Model: func(int) *fifo { return new(fifo) },
		Ops: []checker.Op[*fifo]{checker.Do1("Enqueue", (*fifo).Enqueue, checker.Item), checker.Try("Dequeue", (*fifo).Dequeue).ReadsIfFalse()},
	}.Bind(nil)
	return repeating(target.With(target.Locked), methods...)
}

type nexter interface{ Next(id int) int }

type count int

func (c *count) Next(int) int { *c++; return int(*c - 1) }

type nextFunc func() int

func (f nextFunc) Next(int) int { return f() }

func counter(newNext func() nextFunc) *checker.Target {
	return repeating(checker.Object[nexter]{
		Name: "counter", Size: checker.AtLeast(1), Model: func(int) nexter { return new(count) },
		Ops: []checker.Op[nexter]{checker.Ask1("Next", nexter.Next, checker.Caller)},
	}.Bind(func(int) nexter { return newNext() }), 0)
}

type gate struct {
	checker.Waits
	held bool
}

func (g *gate) Lock()   { g.WaitUntil(!g.held); g.held = true }
func (g *gate) Unlock() { g.held = false }

const (
	lock history.Method = iota
	unlock
)

var mutex = checker.Object[sync.Locker]{
	Name: "lock", Model: func(int) sync.Locker { return new(gate) },
	Ops: []checker.Op[sync.Locker]{checker.Do("Lock", sync.Locker.Lock), checker.Do("Unlock", sync.Locker.Unlock).Releases("Lock")},
}

func check(t *testing.T, target *checker.Target, effort float64, replay string) checker.Result {
	t.Helper()
	result, err := Check(target, checker.Options{Seed: 1, Effort: effort, Replay: replay})
	require.NoError(t, err)
	return result
}

func assertPasses(t *testing.T, result checker.Result) {
	t.Helper()
	assert.Nil(t, result.Failure)
	assert.Empty(t, result.Inconclusive)
	assert.Positive(t, result.Runs)
}

// A search ends at its first finding, so tests that expect one can afford to be patient.
const untilFound = 100

func TestRightCodePasses(t *testing.T) {
	assertPasses(t, check(t, lockedQueue(enqueue, dequeue), 0.2, ""))
}

func TestALostUpdateFailsAndReplays(t *testing.T) {
	target := counter(func() nextFunc {
		var count atomic.Int64
		return func() int {
			value := count.Load()
			runtime.Gosched()
			count.Store(value + 1)
			return int(value)
		}
	})
	found := check(t, target, untilFound, "").Failure
	require.NotNil(t, found)
	assert.Equal(t, failure.Consistency, found.Kind)
	assert.Contains(t, found.Message, "had to return")
	last := found.Trace.Events[len(found.Trace.Events)-1]
	assert.True(t, last.Blamed && last.Kind == failure.EventReturn, "the trace ends at the fault")

	assert.NotNil(t, check(t, target, 1, found.Replay).Failure)
}

type set interface {
	Add(key int) bool
	Remove(key int) bool
	Contains(key int) bool
}

type flags [1]bool

func (f *flags) Add(key int) (added bool)      { added, f[key] = !f[key], true; return added }
func (f *flags) Remove(key int) (removed bool) { removed, f[key] = f[key], false; return removed }
func (f *flags) Contains(key int) bool         { return f[key] }

type neverAdds struct{ flags }

func (*neverAdds) Add(int) bool { return false }

func TestCallsThatOnlyLookAreLeftOut(t *testing.T) {
	key := checker.Between(0, 0)
	target := checker.Object[set]{
		Name: "set", Model: func(int) set { return new(flags) },
		Ops: []checker.Op[set]{
			checker.Ask1("Contains", set.Contains, key).Reads(),
			checker.Ask1("Remove", set.Remove, key).ReadsIfFalse(),
			checker.Ask1("Add", set.Add, key).ReadsIfFalse(),
		},
	}.Bind(func(int) set { return new(neverAdds) })
	result, err := repeat(target, checker.Scenario{Before: []history.Op{{Method: 0}, {Method: 1}, {Method: 2}, {Method: 2}}}, 0)
	require.NoError(t, err)
	assert.Equal(t, []failure.Event{
		{Kind: failure.EventCall, Text: "Add(0)", Blamed: true},
		{Kind: failure.EventReturn, Text: "false", Blamed: true},
	}, result.Failure.Trace.Events)
}

func repeat(target *checker.Target, scenario checker.Scenario, budget time.Duration) (checker.Result, error) {
	return newSession(target, nil).run(budget, func() checker.Scenario { return scenario })
}

func TestAPanicPointsAtTheStudentsLine(t *testing.T) {
	found := check(t, counter(func() nextFunc { return studentCode }), 1, "").Failure
	require.NotNil(t, found)
	assert.Equal(t, failure.Panic, found.Kind)
	assert.Equal(t, failure.Site{File: "a/b/counter.go", Line: 8}, found.Site)
	assert.Regexp(t, `^Next\(\d\) panicked: oops$`, found.Message)
}

func TestAPanicOfOursIsAnError(t *testing.T) {
	_, err := Check(counter(func() nextFunc { panic("ours") }), checker.Options{})
	assert.ErrorContains(t, err, "outside the submission: ours")
}

func TestAHangIsInconclusive(t *testing.T) {
	release := make(chan int)
	defer close(release)
	s := newSession(counter(func() nextFunc { return func() int { return <-release } }), nil)
	s.idleTicks = 5
	result, err := s.search(checker.NewRand(1, ""), time.Minute)
	require.NoError(t, err)
	assert.Nil(t, result.Failure)
	assert.Contains(t, result.Inconclusive, "did not end in time")
}

func TestWaitingForALockThatIsNeverReleasedIsNoHang(t *testing.T) {
	assertPasses(t, check(t, repeating(mutex.Bind(func(int) sync.Locker { return new(sync.Mutex) }), lock), 0.05, ""))
}

type ticketLock struct{ drawn, served atomic.Int64 }

func (l *ticketLock) Unlock() { l.served.Add(1) }

func (l *ticketLock) Lock() {
	for ticket := l.drawn.Add(1) - 1; l.served.Load() != ticket; {
		continue
	}
}

func TestASpinLockThatNeverYieldsEndsOnOneCore(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	assertPasses(t, check(t, repeating(mutex.Bind(func(int) sync.Locker { return new(ticketLock) }), lock, unlock), 0.2, ""))
}

func TestADamagedTokenIsRefused(t *testing.T) {
	_, err := Check(lockedQueue(), checker.Options{Replay: failure.Token([]byte{2})}) // a size, and then nothing
	assert.ErrorIs(t, err, failure.ErrBadToken)
}

// The check itself runs under the race detector, so give -race for its true rate.
func BenchmarkJudgedSchedules(b *testing.B) {
	target := lockedQueue(enqueue, dequeue, enqueue)
	scenario := target.Generate(checker.NewRand(1, ""), checker.Shape{Threads: 3, Calls: 1})
	judged := 0
	for b.Loop() {
		result, err := repeat(target, scenario, 100*time.Millisecond)
		require.NoError(b, err)
		judged += result.Runs
	}
	b.ReportMetric(float64(judged)/b.Elapsed().Seconds(), "schedules/s")
}

func studentCode() int {
	/*line lockstep/submission/a/b/counter.go:8*/ panic("oops")
}

func TestShortRunsStopOnlyWhenTheyReachNothingNew(t *testing.T) {
	t.Cleanup(func() { entered.count, entered.has = 0, [len(entered.has)]bool{} })
	s := session{enough: 100}
	assert.False(t, s.stale(1_000), "code that reports no blocks")
	Enter(1)
	assert.False(t, s.stale(10))
	assert.False(t, s.stale(99))
	assert.True(t, s.stale(100))
	Enter(2)
	assert.False(t, s.stale(101))
	assert.False(t, s.stale(302))
	assert.True(t, s.stale(303))
}
