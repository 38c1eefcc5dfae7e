package cost

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	"lockstep/checker/sim/kit"
	"lockstep/checker/sim/sync"
	"lockstep/checker/spec"
	"lockstep/hardware/workload"
	"lockstep/internal/exercise"
	"lockstep/internal/job"
	"lockstep/checker/failure"
)

// The objects here solve nothing: they only run up the costs that a judge looks for. They call the
// scheduler's hooks as rewritten code would. Real solutions are tested from the reference folder.

// toy makes an object, whose calls return nothing.
type toy func() func(history.Op)

func (newToy toy) solution() Solution {
	target := &checker.Target{Spec: spec.Set, New: func(int) checker.Instance {
		call := newToy()
		return func(op history.Op) history.Result {
			call(op)
			return history.Result{}
		}
	}}
	mix := workload.Mix{Name: "mix", Add: spec.Add, Remove: spec.Remove, Contains: spec.Contains, Adds: 10, Removes: 40, Keys: 64}
	return Solution{Target: target, Workloads: []workload.Workload{mix.Workload()}}
}

func jobFor(p exercise.Promise) job.Job {
	return job.Job{Exercise: exercise.Exercise{ID: "toys/toy", Promises: []exercise.Promise{p}}, Seed: 1}
}

func check(t *testing.T, s Solution, j job.Job) report.Promise {
	t.Helper()
	result, err := Check(s, j, func(float64) {})
	require.NoError(t, err)
	require.Len(t, result.Promises, 1)
	return result.Promises[0]
}

func made[T any]() *T { return sched.Made(new(T), "") }

func root[T any]() *T { return checker.Built(made[T]()) }

func oneCounter() func(history.Op) {
	object := root[struct{ calls atomic.Int64 }]()
	return func(history.Op) { object.calls.Add(1) }
}

func counterPerThread[Pad any]() func(history.Op) {
	object := root[struct {
		slots [64]struct {
			_     Pad
			calls atomic.Int32
		}
	}]()
	return func(op history.Op) { object.slots[op.Thread].calls.Add(1) }
}

func pooling() func(history.Op) {
	object := root[struct{ spare sync.Pool }]()
	return func(history.Op) {
		object.spare.Put(1)
		object.spare.Get()
	}
}

// pairingOff changes a hot word unless two calls meet, and hardly waits for that.
func pairingOff() func(history.Op) {
	object := root[struct {
		slots [32]struct {
			_        [64]byte
			visitors atomic.Int32
		}
		_   [64]byte
		hot atomic.Int64
	}]()
	return func(history.Op) {
		visitors := &object.slots[sched.Draw(32)].visitors
		if visitors.Add(1) == 1 && visitors.Load() == 1 {
			object.hot.Add(1)
		}
		visitors.Add(-1)
	}
}

// forking leads each call down a tree of toggles, and counts it at the leaf.
func forking(levels int) toy {
	return func() func(history.Op) {
		tree := root[[32]atomic.Int64]()
		return func(history.Op) {
			at := int64(1)
			for range levels {
				at = 2*at + tree[at].Add(1)%2
			}
			tree[at].Add(1)
		}
	}
}

type link struct{ next *link }

func publishing[Shared any](publish func(*Shared, *link)) toy {
	return func() func(history.Op) {
		object := root[Shared]()
		return func(history.Op) { publish(object, made[link]()) }
	}
}

// walking passes a row of nodes on every call: half as many as there have been adds, up to most.
func walking(passes, most int, visit func(*sync.Mutex)) toy {
	return func() func(history.Op) {
		var nodes []*sync.Mutex
		return func(op history.Op) {
			if op.Method == spec.Add && len(nodes) < most {
				nodes = append(nodes, made[sync.Mutex]())
			}
			for range passes {
				for _, node := range nodes[:len(nodes)/2] {
					visit(node)
				}
			}
		}
	}
}

func read(node *sync.Mutex) { sched.Read(node) }

func lock(node *sync.Mutex) {
	node.Lock()
	defer node.Unlock()
	read(node)
}

func batches() func(history.Op) {
	object, calls := root[struct{ batch *[1000]link }](), 0
	return func(history.Op) {
		if calls++; calls%1000 == 0 {
			sched.Write(object).batch = made[[1000]link]()
		}
	}
}

func TestJudges(t *testing.T) {
	for name, tc := range map[string]struct {
		promise exercise.Promise
		toy     toy
		says    string // in the finding; empty if the promise is kept
	}{
		"words of one's own are flat":  {exercise.Flat, counterPerThread[[64]byte], ""},
		"false sharing is named":       {exercise.Flat.Within(0.5), counterPerThread[struct{}], "`calls` of different threads share a cache line"},
		"true sharing is named":        {exercise.Flat.Within(0.5), oneCounter, "100% of the misses are on `calls`"},
		"a word per thread is spread":  {exercise.Spread, counterPerThread[struct{}], ""},
		"one word is hot":              {exercise.Spread, oneCounter, "100% of the calls change `calls`"},
		"a sync.Pool is not":           {exercise.Spread, pooling, ""},
		"brief waits still pair off":   {exercise.Spread.Within(0.8), pairingOff, ""},
		"toggles in a row are deep":    {exercise.Depth.Within(3), forking(4), "passes 4 balancers"},
		"a tally on the way is not":    {exercise.Depth.Within(3), forking(3), ""},
		"scratch memory is free":       {exercise.NoAllocation, publishing(func(_ *link, l *link) { sched.Write(l).next = made[link]() }), ""},
		"a plain write publishes":      {exercise.NoAllocation, publishing(func(o *link, l *link) { sched.Write(o).next = l }), "new objects"},
		"a marked reference publishes": {exercise.NoAllocation, publishing(func(o *kit.Marked[link], l *link) { o.Store(l, true) }), "new objects"},
		"an atomic.Value publishes":    {exercise.NoAllocation, publishing(func(o *atomic.Value, l *link) { o.Store(link{l}) }), "new objects"},
		"a kit's box is no allocation": {exercise.NoAllocation, publishing(func(o *kit.Cell[int], _ *link) { o.Store(1) }), ""},
		"reuse keeps memory steady":    {exercise.SteadyMemory, oneCounter, ""},
		"a rare, large batch does not": {exercise.SteadyMemory, batches, "bytes of new memory"},
		"a few locks are few":          {exercise.FewLocks, walking(1, 4, lock), ""},
		"a lock on each node is not":   {exercise.FewLocks, walking(1, 1e6, lock), "Among 512 keys"},
		"one pass is one traversal":    {exercise.OneTraversal, walking(1, 1e6, lock), ""},
		"two passes are two":           {exercise.OneTraversal, walking(2, 1e6, read), "2.0 times"},
		"looking back a little is not": {exercise.OneTraversal, walking(3, 8, read), ""},
	} {
		t.Run(name, func(t *testing.T) {
			got := check(t, tc.toy.solution(), jobFor(tc.promise))
			if tc.says == "" {
				assert.Nil(t, got.Finding)
				assert.LessOrEqual(t, got.Measured, got.Bound)
				return
			}
			require.NotNil(t, got.Finding, "measured %g", got.Measured)
			assert.Equal(t, failure.Cost, got.Finding.Kind)
			assert.Contains(t, got.Finding.Message, tc.says)
			assert.Greater(t, got.Measured, got.Bound)
		})
	}
}

func TestAPromiseBindsOnlyItsMethods(t *testing.T) {
	hotAdds := toy(func() func(history.Op) {
		count := oneCounter()
		return func(op history.Op) {
			if op.Method == spec.Add {
				count(op)
			}
		}
	}).solution()
	assert.InDelta(t, 0.1, check(t, hotAdds, jobFor(exercise.Spread)).Measured, 0.03)
	assert.InDelta(t, 1, check(t, hotAdds, jobFor(exercise.Spread.On("Add"))).Measured, 0.03)
	assert.Zero(t, check(t, hotAdds, jobFor(exercise.Spread.On("Contains"))).Measured)
}

func TestPairsOfUpdates(t *testing.T) {
	status := func(promise exercise.Promise, newToy toy) report.Status {
		s := newToy.solution()
		s.Target.Pairs = func() []checker.Scenario {
			return []checker.Scenario{{Threads: [][]history.Op{{{Thread: 0}}, {{Thread: 1}}}}}
		}
		return check(t, s, jobFor(promise)).Status
	}
	assert.Equal(t, report.Pass, status(exercise.Local, counterPerThread[struct{}]))
	assert.Equal(t, report.Fail, status(exercise.Local, oneCounter))
	assert.Equal(t, report.Pass, status(exercise.Apart, counterPerThread[[60]byte]))
	assert.Equal(t, report.Fail, status(exercise.Apart, counterPerThread[struct{}]))
}

func TestReadOnly(t *testing.T) {
	finding := func(lookUp func(busy *atomic.Int64)) *failure.Failure {
		s := toy(func() func(history.Op) {
			busy := root[atomic.Int64]()
			return func(op history.Op) {
				if op.Method == spec.Contains {
					lookUp(busy)
					return
				}
				busy.Add(1)
				busy.Add(-1)
			}
		}).solution()
		s.Target.Generate = func(*rand.Rand, checker.Shape) checker.Scenario {
			update := history.Op{Thread: 1, Method: spec.Add}
			return checker.Scenario{Threads: [][]history.Op{{{Method: spec.Contains}}, {update, update}}}
		}
		return check(t, s, jobFor(exercise.ReadOnly.On("Contains"))).Finding
	}
	assert.Nil(t, finding(func(busy *atomic.Int64) { made[atomic.Int64]().Store(busy.Load()) }), "scratch memory is free")
	helps := finding(func(busy *atomic.Int64) {
		if busy.Load() > 0 {
			busy.CompareAndSwap(-1, 0)
		}
	})
	require.NotNil(t, helps, "an attempt counts, even if only a half-done update brings it about")
	assert.Len(t, helps.Trace.Threads, 2)
}

func TestSleeps(t *testing.T) {
	status := func(wait func()) report.Status {
		s := toy(func() func(history.Op) {
			return func(history.Op) {
				if sched.Running().Role == sched.Worker {
					wait()
				}
			}
		}).solution()
		s.Target.Spec = spec.Mutex
		s.Target.Generate = func(*rand.Rand, checker.Shape) checker.Scenario {
			return checker.Scenario{Size: 2, Threads: [][]history.Op{{{Thread: 0, Method: spec.Lock}}, {{Thread: 1, Method: spec.Lock}}}}
		}
		return check(t, s, jobFor(exercise.Sleeps)).Status
	}
	assert.Equal(t, report.Pass, status(blockForEver))
	assert.Equal(t, report.Fail, status(func() {
		for {
			sched.SleepUntil(sched.Peek() + 1e9)
		}
	}))
}

func TestEveryWaiterMustSleep(t *testing.T) {
	s := toy(func() func(history.Op) {
		waiters := made[atomic.Int64]()
		return func(history.Op) {
			if sched.Running().Role == sched.Worker && waiters.Add(1) == 1 {
				blockForEver()
			}
			for waiters.Load() > 1 {
				sched.Yield()
			}
		}
	}).solution()
	s.Target.Spec = spec.Mutex
	s.Target.Generate = func(*rand.Rand, checker.Shape) checker.Scenario {
		return checker.Scenario{Size: 3, Threads: [][]history.Op{{{Thread: 0}}, {{Thread: 1}}, {{Thread: 2}}}}
	}
	assert.Equal(t, report.Fail, check(t, s, jobFor(exercise.Sleeps)).Status)
}

func blockForEver() { sched.Await(func() bool { return false }) }

func TestARunThatCannotFinishBreaksThePromise(t *testing.T) {
	for kind, call := range map[failure.Kind]func(){
		failure.Panic:    func() { panic("too many threads") },
		failure.Deadlock: blockForEver,
		failure.Limit: func() {
			for {
				sched.Now()
			}
		},
	} {
		t.Run(string(kind), func(t *testing.T) {
			got := check(t, toy(func() func(history.Op) { return func(history.Op) { call() } }).solution(), jobFor(exercise.Flat))
			assert.Equal(t, report.Fail, got.Status)
			assert.Equal(t, kind, got.Finding.Kind)
		})
	}
}

func TestATokenMeasuresAgain(t *testing.T) {
	j := jobFor(exercise.Spread)
	first := check(t, toy(oneCounter).solution(), j)
	j.Seed, j.Replay = 99, first.Finding.Replay
	j.Exercise.Promises = []exercise.Promise{exercise.Flat, exercise.Spread}
	assert.Equal(t, first, check(t, toy(oneCounter).solution(), j))
	assert.Equal(t, report.Pass, check(t, toy(counterPerThread[struct{}]).solution(), j).Status)

	for _, run := range []string{"", "1234no such promise"} {
		j.Replay = job.Token{Exercise: "toys/toy", Check: exercise.Cost, Run: []byte(run)}.String()
		_, err := Check(toy(oneCounter).solution(), j, func(float64) {})
		assert.Error(t, err)
	}
}

func TestFigures(t *testing.T) {
	figures := func(newToy toy, request job.ModelRequest) ([]report.Modelled, error) {
		return Figures(newToy.solution(), job.Job{Model: &request}, func(float64) {})
	}
	everything := toy(func() func(history.Op) {
		object := root[struct {
			mu     sync.Mutex
			latest atomic.Pointer[link]
		}]()
		return func(history.Op) {
			object.latest.Swap(made[link]())
			lock(&object.mu)
		}
	})
	rows, err := figures(everything, job.ModelRequest{Cores: []int{1, 8}, Sockets: 2})
	require.NoError(t, err)
	for _, row := range rows {
		assert.InDeltaSlice(t, []float64{1, 1, 1, 1}, []float64{row.ReadModifyWrites, row.Locks, row.Allocations, row.HottestShare}, 0.02)
	}
	assert.Equal(t, 3.0, rows[0].Steps)
	assert.Zero(t, rows[0].Misses)
	assert.Positive(t, rows[1].RemoteMisses)
	assert.Less(t, rows[1].Throughput, rows[0].Throughput)

	rows, err = figures(counterPerThread[[64]byte], job.ModelRequest{Cores: []int{1, 64}})
	require.NoError(t, err)
	assert.InEpsilon(t, 64, rows[1].Throughput/rows[0].Throughput, 0.05)

	for _, request := range []job.ModelRequest{{Cores: []int{0}}, {Cores: []int{65}}, {Cores: []int{1}, Sockets: 3}} {
		_, err = figures(oneCounter, request)
		assert.Error(t, err)
	}
}
