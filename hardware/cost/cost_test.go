package cost

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	"lockstep/checker/sim/kit"
	"lockstep/checker/sim/sync"
	"lockstep/hardware"
	"lockstep/hardware/workload"
)

// The objects here solve nothing: they only run up the costs that a judge looks for. They call the
// scheduler's hooks as rewritten code would. Real solutions are tested from the reference folder.

// toy makes an object, whose calls return nothing.
type toy func() func(history.Op)

// loose has no model, since no judge here asks for one.
func loose(spec *history.Spec) history.Condition { return history.Linearizable(spec) }

// set only names the methods. Toys take the calls directly, since they tell threads apart.
var set = checker.Object[struct{}]{Name: "set", Condition: loose, Ops: []checker.Op[struct{}]{
	gen.Add: keyed("Add"), gen.Remove: keyed("Remove"), gen.Contains: keyed("Contains"),
}}

func keyed(name string) checker.Op[struct{}] {
	return checker.Ask1(name, func(struct{}, int) bool { return false }, checker.Item)
}

var mix = workload.Mix{Name: "mix", Add: gen.Add, Remove: gen.Remove, Contains: gen.Contains, Adds: 10, Removes: 40, Keys: 64}.Workload()

func targetOf(newObject func(size int) checker.Instance) *checker.Target {
	return set.Bind(nil).With(newObject)
}

func (newToy toy) target() *checker.Target {
	return targetOf(func(int) checker.Instance {
		call := newToy()
		return func(op history.Op) history.Result {
			call(op)
			return history.Result{}
		}
	})
}

func check(t *testing.T, target *checker.Target, p checker.Promise) checker.Result {
	t.Helper()
	result, err := checker.Keeps(target, p, 0, checker.Options{Seed: 1})
	require.NoError(t, err)
	return result
}

func keeps(t *testing.T, target *checker.Target, p checker.Promise) bool {
	t.Helper()
	return check(t, target, p).Failure == nil
}

// oneCallEach is a pair of updates.
var oneCallEach = []checker.Scenario{{Threads: [][]history.Op{{{Thread: 0}}, {{Thread: 1}}}}}

func made[T any]() *T { return sched.Made(new(T), "") }

func root[T any]() *T { return sched.Built(made[T]()) }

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
			if op.Method == gen.Add && len(nodes) < most {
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
		promise checker.Promise
		toy     toy
		says    string // in the finding; empty if the promise is kept
	}{
		"words of one's own are flat":  {Flat(mix), counterPerThread[[64]byte], ""},
		"false sharing is named":       {Flat(mix).Within(0.5), counterPerThread[struct{}], "`calls` of different threads share a cache line"},
		"true sharing is named":        {Flat(mix).Within(0.5), oneCounter, "100% of the misses are on `calls`"},
		"a word per thread is spread":  {Spread(mix), counterPerThread[struct{}], ""},
		"one word is hot":              {Spread(mix), oneCounter, "100% of the calls change `calls`"},
		"a sync.Pool is not":           {Spread(mix), pooling, ""},
		"brief waits still pair off":   {Spread(mix).Within(0.8), pairingOff, ""},
		"toggles in a row are deep":    {Depth(mix).Within(3), forking(4), "passes 4 balancers"},
		"a tally on the way is not":    {Depth(mix).Within(3), forking(3), ""},
		"scratch memory is free":       {NoAllocation(mix), publishing(func(_ *link, l *link) { sched.Write(l).next = made[link]() }), ""},
		"a plain write publishes":      {NoAllocation(mix), publishing(func(o *link, l *link) { sched.Write(o).next = l }), "new objects"},
		"a marked reference publishes": {NoAllocation(mix), publishing(func(o *kit.Marked[link], l *link) { o.Store(l, true) }), "new objects"},
		"an atomic.Value publishes":    {NoAllocation(mix), publishing(func(o *atomic.Value, l *link) { o.Store(link{l}) }), "new objects"},
		"a kit's box is no allocation": {NoAllocation(mix), publishing(func(o *kit.Cell[int], _ *link) { o.Store(1) }), ""},
		"reuse keeps memory steady":    {SteadyMemory(mix), oneCounter, ""},
		"a rare, large batch does not": {SteadyMemory(mix), batches, "bytes of new memory"},
		"a few locks are few":          {FewLocks(mix), walking(1, 4, lock), ""},
		"a lock on each node is not":   {FewLocks(mix), walking(1, 1e6, lock), "Among 512 keys"},
		"one pass is one traversal":    {OneTraversal(mix), walking(1, 1e6, lock), ""},
		"two passes are two":           {OneTraversal(mix), walking(2, 1e6, read), "2.0 times"},
		"looking back a little is not": {OneTraversal(mix), walking(3, 8, read), ""},
	} {
		t.Run(name, func(t *testing.T) {
			got := check(t, tc.toy.target(), tc.promise)
			if tc.says == "" {
				assert.Nil(t, got.Failure)
				assert.LessOrEqual(t, got.Measured, got.Bound)
				return
			}
			require.NotNil(t, got.Failure, "measured %g", got.Measured)
			assert.Equal(t, failure.Cost, got.Failure.Kind)
			assert.Contains(t, got.Failure.Message, tc.says)
			assert.Greater(t, got.Measured, got.Bound)
		})
	}
}

func TestAFindingShowsWhoTakesWhichCacheLine(t *testing.T) {
	shared := check(t, toy(counterPerThread[struct{}]).target(), Flat(mix).Within(0.5))
	require.NotEmpty(t, shared.Failure.CacheLines)
	for _, line := range shared.Failure.CacheLines {
		require.Len(t, line.Words, 16)
		assert.Equal(t, []int{60, 4}, []int{line.Words[15].Offset, line.Words[15].Size})
		require.Len(t, line.Takers, 1)
		assert.Equal(t, "calls", line.Takers[0].Word)
		assert.Contains(t, []string{"threads 0–15", "threads 16–31", "threads 32–47", "threads 48–63"}, line.Takers[0].Threads)
		assert.InDelta(t, 0.25, line.Share, 0.1)
	}

	pair := check(t, toy(oneCounter).target(), Local(oneCallEach))
	assert.Equal(t, 1, pair.Runs, "the run that is repeated does not count")
	assert.Equal(t, []failure.CacheLine{{
		Takes: 2, Share: 1,
		Words:  []failure.Word{{Name: "calls", Size: 8, Writes: 2}},
		Takers: []failure.Taker{{Word: "calls", Writes: true, Threads: "threads 0–1", Takes: 2}},
		Turns:  []failure.Turn{{Thread: 0, Word: "calls", Writes: true}, {Thread: 1, Word: "calls", Writes: true}},
	}}, pair.Failure.CacheLines)
}

func TestAPromiseBindsOnlyItsMethods(t *testing.T) {
	hotAdds := toy(func() func(history.Op) {
		count := oneCounter()
		return func(op history.Op) {
			if op.Method == gen.Add {
				count(op)
			}
		}
	}).target()
	assert.InDelta(t, 0.1, check(t, hotAdds, Spread(mix)).Measured, 0.03)
	assert.InDelta(t, 1, check(t, hotAdds, Spread(mix).On("Add")).Measured, 0.03)
	assert.Zero(t, check(t, hotAdds, Spread(mix).On("Contains")).Measured)
}

func TestPairsOfUpdates(t *testing.T) {
	local, apart := Local(oneCallEach), Apart(oneCallEach[0])
	assert.True(t, keeps(t, toy(counterPerThread[struct{}]).target(), local))
	assert.False(t, keeps(t, toy(oneCounter).target(), local))
	assert.True(t, keeps(t, toy(counterPerThread[[60]byte]).target(), apart))
	assert.False(t, keeps(t, toy(counterPerThread[struct{}]).target(), apart))
}

func TestReadOnly(t *testing.T) {
	finding := func(lookUp func(busy *atomic.Int64)) *failure.Failure {
		s := toy(func() func(history.Op) {
			busy := root[atomic.Int64]()
			return func(op history.Op) {
				if op.Method == gen.Contains {
					lookUp(busy)
					return
				}
				busy.Add(1)
				busy.Add(-1)
			}
		}).target()
		s.Generate = func(*rand.Rand, checker.Shape) checker.Scenario {
			update := history.Op{Thread: 1, Method: gen.Add}
			return checker.Scenario{Threads: [][]history.Op{{{Method: gen.Contains}}, {update, update}}}
		}
		return check(t, s, ReadOnly.On("Contains")).Failure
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

type gate struct {
	checker.Waits
	taken bool
}

// waitingAt makes a lock that so many threads ask for at once. Each runs what newWait has made.
func waitingAt(threads int, newWait toy) *checker.Target {
	target := checker.Object[*gate]{
		Name: "lock", Size: checker.AtLeast(1), Model: func(int) *gate { return new(gate) },
		Ops: []checker.Op[*gate]{checker.Do1("Lock", func(g *gate, _ int) { g.WaitUntil(!g.taken); g.taken = true }, checker.Caller)},
		Scenarios: checker.Scenarios{Generate: func(*rand.Rand, checker.Shape) checker.Scenario {
			s := checker.Scenario{Size: threads}
			for id := range threads {
				s.Threads = append(s.Threads, []history.Op{{Thread: id}})
			}
			return s
		}},
	}.Bind(nil)
	return target.With(newWait.target().New)
}

func TestSleeps(t *testing.T) {
	sleeps := func(wait func()) bool {
		return keeps(t, waitingAt(2, func() func(history.Op) {
			return func(history.Op) {
				if sched.Running().Role == sched.Worker {
					wait()
				}
			}
		}), Sleeps)
	}
	assert.True(t, sleeps(blockForEver))
	assert.False(t, sleeps(func() {
		for {
			sched.SleepUntil(sched.Peek() + 1e9)
		}
	}))
}

func TestEveryWaiterMustSleep(t *testing.T) {
	assert.False(t, keeps(t, waitingAt(3, func() func(history.Op) {
		waiters := made[atomic.Int64]()
		return func(history.Op) {
			if sched.Running().Role == sched.Worker && waiters.Add(1) == 1 {
				blockForEver()
			}
			for waiters.Load() > 1 {
				sched.Yield()
			}
		}
	}), Sleeps))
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
			got := check(t, toy(func() func(history.Op) { return func(history.Op) { call() } }).target(), Flat(mix))
			require.NotNil(t, got.Failure)
			assert.Equal(t, kind, got.Failure.Kind)
		})
	}
}

func TestATokenMeasuresAgain(t *testing.T) {
	replay := func(newToy toy, p checker.Promise, token string) (checker.Result, error) {
		return checker.Keeps(newToy.target(), p, 0, checker.Options{Seed: 99, Replay: token})
	}
	first := check(t, toy(oneCounter).target(), Spread(mix))
	again, err := replay(oneCounter, Spread(mix), first.Failure.Replay)
	require.NoError(t, err)
	assert.Equal(t, first, again)
	mended, err := replay(counterPerThread[struct{}], Spread(mix), first.Failure.Replay)
	require.NoError(t, err)
	assert.Nil(t, mended.Failure)

	for _, token := range []string{first.Failure.Replay, failure.Token(nil), failure.Token([]byte("1234no such promise"))} {
		_, err := replay(oneCounter, Flat(mix), token)
		assert.ErrorIs(t, err, checker.ErrOtherPromise)
	}
}

func TestFigures(t *testing.T) {
	figures := func(newToy toy, sockets int, cores ...int) ([]hardware.Modelled, error) {
		return Figures(newToy.target(), []workload.Workload{mix}, hardware.Request{Cores: cores, Sockets: sockets}, checker.Options{})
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
	rows, err := figures(everything, 2, 1, 8)
	require.NoError(t, err)
	for _, row := range rows {
		assert.InDeltaSlice(t, []float64{1, 1, 1, 1}, []float64{row.ReadModifyWrites, row.Locks, row.Allocations, row.HottestShare}, 0.02)
	}
	assert.Equal(t, 3.0, rows[0].Steps)
	assert.Zero(t, rows[0].Misses)
	assert.Positive(t, rows[1].RemoteMisses)
	assert.Less(t, rows[1].Throughput, rows[0].Throughput)

	rows, err = figures(counterPerThread[[64]byte], 0, 1, 64)
	require.NoError(t, err)
	assert.InEpsilon(t, 64, rows[1].Throughput/rows[0].Throughput, 0.05)

	for _, request := range []struct{ sockets, cores int }{{0, 0}, {0, 65}, {3, 1}} {
		_, err = figures(oneCounter, request.sockets, request.cores)
		assert.Error(t, err)
	}
}
