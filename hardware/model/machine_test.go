package model

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	"lockstep/checker/sim/sync"
)

// result is what a run came to.
type result struct {
	misses, remote int
	ends           []int64 // each thread's clock
	steps          int     // that were simulated
}

func (r *result) accessed(a Access) {
	if a.Miss {
		r.misses++
	}
	if a.Remote {
		r.remote++
	}
}

// simulate has each thread make one call. The main thread runs prepare, which returns the call's body.
func simulate(t *testing.T, config Config, threads int, prepare func() func(id int)) result {
	t.Helper()
	r := result{ends: make([]int64, threads)}
	var run sched.Run
	defer run.Close()
	m := New(config)
	m.Probe.Accessed.On(r.accessed)
	outcome := run.Execute(m.Options(1), func() {
		body := prepare()
		for id := range threads {
			run.Spawn(func() {
				run.BeginCall(id, 0)
				body(id)
				run.EndCall()
				r.ends[id] = m.Now(sched.Running()) + m.core(sched.Running()).stretched
			})
		}
		run.Join()
	})
	require.Equal(t, sched.Finished, outcome, run.Fault().Message)
	r.steps = run.Steps()
	return r
}

func hammer(counters ...*atomic.Int32) func(int) {
	return func(id int) {
		for range 100 {
			counters[id].Add(1)
		}
	}
}

func TestLayoutFollowsTheTypes(t *testing.T) {
	for name, tc := range map[string]struct {
		prepare func() func(int)
		shared  bool
	}{
		"neighbours share a line": {func() func(int) {
			words := sched.Made(new([32]atomic.Int32), "")
			return hammer(&words[0], &words[15])
		}, true},
		"the 65th byte starts the next": {func() func(int) {
			words := sched.Made(new([17]atomic.Int32), "")
			return hammer(&words[15], &words[16])
		}, false},
		"tiny allocations get a line each": {func() func(int) {
			return hammer(sched.Made(new(atomic.Int32), ""), sched.Made(new(atomic.Int32), ""))
		}, false},
		"so do words of unreported memory": {func() func(int) {
			words := new([2]atomic.Int32)
			return hammer(&words[0], &words[1])
		}, false},
	} {
		t.Run(name, func(t *testing.T) {
			if misses := simulate(t, Config{}, 2, tc.prepare).misses; tc.shared {
				assert.Equal(t, 200, misses)
			} else {
				assert.Equal(t, 2, misses)
			}
		})
	}
}

func TestTheOtherSocketIsSlower(t *testing.T) {
	prepare := func() func(int) {
		word := new(atomic.Int32)
		return hammer(word, word)
	}
	one, two := simulate(t, Config{}, 2, prepare), simulate(t, Config{Sockets: 2}, 2, prepare)
	assert.Zero(t, one.remote)
	assert.Equal(t, two.misses-1, two.remote)
	assert.Greater(t, two.ends[0], 2*one.ends[0])
}

func TestAPlainValueStaysInARegister(t *testing.T) {
	misses := func(write func(fields *[2]int)) int {
		return simulate(t, Config{}, 2, func() func(int) {
			fields := sched.Made(new([2]int), "")
			return func(id int) {
				for range 50 {
					if id == 0 {
						sched.Read(&fields[0])
					} else {
						write(fields)
					}
					sched.SleepUntil(sched.Peek() + 10_000)
				}
			}
		}).misses
	}
	assert.Equal(t, 2, misses(func(fields *[2]int) { sched.Write(&fields[1]) }))
	assert.Greater(t, misses(func(fields *[2]int) { sched.Write(&fields[0]) }), 90)
}

func TestDelaysTakeTime(t *testing.T) {
	loop := func(turns int, turn func()) func() {
		return func() {
			for range turns {
				turn()
			}
		}
	}
	for name, tc := range map[string]struct {
		delay            func()
		plain, stretched float64
	}{
		"a sleep":        {func() { sched.SleepUntil(sched.Peek() + 50_000) }, 51_000, 510_000},
		"a counted loop": {loop(50_000, sched.Tick), 51_000, 500_000},
		"many yields":    {loop(500, sched.Yield), 58_500, 585_000},
		"a dummy variable": {func() {
			var dummy atomic.Int32
			loop(5000, func() { dummy.Add(1) })()
		}, 30_000, 300_000},
		"watching the clock": {func() {
			for sched.Now() < 50_000 {
				sched.Tick()
			}
		}, 50_000, 500_000},
		"a single yield": {sched.Yield, 137, 137},
	} {
		t.Run(name, func(t *testing.T) {
			prepare := func() func(int) { return func(int) { tc.delay() } }
			assert.InEpsilon(t, tc.plain, simulate(t, Config{}, 1, prepare).ends[0], 0.02)
			assert.InEpsilon(t, tc.stretched, simulate(t, Config{Stretch: 10}, 1, prepare).ends[0], 0.02)
		})
	}
}

func TestTheIdealMachineCutsWaitsShort(t *testing.T) {
	const long = 500_000
	for name, wait := range map[string]func(){
		"a sleep": func() { sched.SleepUntil(sched.Peek() + long) },
		"watching the clock": func() {
			for sched.Now() < long {
				sched.Tick()
			}
		},
	} {
		var seen int64
		r := simulate(t, Config{Ideal: true}, 1, func() func(int) {
			return func(int) { wait(); seen = sched.Peek() }
		})
		assert.GreaterOrEqual(t, seen, int64(long), name)
		assert.InEpsilon(t, idealWait, r.ends[0], 0.2, name)
	}
}

func TestABlockedThreadResumesWhenItIsFreed(t *testing.T) {
	const held = 1_000_000
	ends := simulate(t, Config{}, 3, func() func(int) {
		var mu sync.Mutex
		return func(int) {
			mu.Lock()
			sched.SleepUntil(sched.Peek() + held)
			mu.Unlock()
		}
	}).ends
	assert.InEpsilonSlice(t, []int64{held, 2 * held, 3 * held}, ends, 0.01)
}

// relay passes a baton down a row of threads, each of which waits for it with wait.
func relay(threads int, wait func(baton *atomic.Bool)) func() func(int) {
	return func() func(int) {
		batons := make([]atomic.Bool, threads+1)
		batons[0].Store(true)
		return func(id int) {
			wait(&batons[id])
			sched.SleepUntil(sched.Peek() + 30_000)
			batons[id+1].Store(true)
		}
	}
}

func TestParkingChangesNothingButTheEffort(t *testing.T) {
	for name, tc := range map[string]struct {
		turn  func(n int)
		parks bool
	}{
		"a tight loop":    {func(int) { sched.Tick() }, true},
		"a yielding loop": {func(int) { sched.Yield() }, true},
		"a loop that backs off": {func(n int) {
			for range n % 200 {
				sched.Tick()
			}
		}, false},
	} {
		t.Run(name, func(t *testing.T) {
			const threads = 8
			prepare := relay(threads, func(baton *atomic.Bool) {
				for n := 0; !baton.Load(); n++ {
					tc.turn(n)
				}
			})
			exact, quick := simulate(t, Config{NeverPark: true}, threads, prepare), simulate(t, Config{}, threads, prepare)
			assert.Equal(t, exact.misses, quick.misses)
			assert.InEpsilonSlice(t, exact.ends, quick.ends, 0.001)
			assert.Equal(t, tc.parks, quick.steps < exact.steps)
		})
	}
}

func TestALoopThatCountsItsTurnsEnds(t *testing.T) {
	const turns = 4 * stepsBeforeParking
	prepare := func() func(int) {
		var never, done atomic.Bool
		return func(id int) {
			for id == 1 && !done.Load() {
				sched.SleepUntil(sched.Peek() + 5000)
			}
			for range turns {
				never.Load()
			}
			done.Store(true)
		}
	}
	assert.InEpsilon(t, turns*hitNanos, simulate(t, Config{}, 1, prepare).ends[0], 0.1, "alone, it takes just its time")
	assert.Greater(t, simulate(t, Config{}, 2, prepare).steps, 2*turns, "beside a thread that is never parked")
}

func TestOneTransferServesARepeatedLoad(t *testing.T) {
	parted := 0
	simulate(t, Config{}, 8, func() func(int) {
		word := sched.Made(new(atomic.Int32), "")
		return func(id int) {
			for range 100 {
				if id > 0 {
					word.Add(1)
				} else if sched.Yield(); word.Load() != word.Load() { //nolint:staticcheck // each load may see another value
					parted++
				}
			}
		}
	})
	assert.Zero(t, parted)
}
