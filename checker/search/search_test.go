package search_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// interleave runs threads that each take some steps on one word, and gives the order as "abba".
func interleave(run *sched.Run, strategy search.Strategy, threads, steps int) (string, []search.Turn) {
	var order strings.Builder
	word := new(int)
	director := search.Director{Strategy: strategy, Hold: 100, Limit: search.Limit{Steps: 1000, Work: 1000}}
	run.Execute(sched.Options{Picker: &director}, func() {
		for i := range threads {
			run.Spawn(func() {
				for range steps {
					sched.Step(sched.Store, unsafe.Pointer(word), 8).Stored(true)
					order.WriteByte("abc"[i])
				}
			})
		}
		run.Join()
	})
	return order.String(), director.Turns()
}

// preemptions counts the switches away from a thread that has steps left.
func preemptions(order string) (count int) {
	for i := 1; i < len(order); i++ {
		if order[i] != order[i-1] && strings.IndexByte(order[i:], order[i-1]) >= 0 {
			count++
		}
	}
	return count
}

func exhaust(run *sched.Run, bound, threads, steps int) (orders []string) {
	for strategy := (&search.Exhaustive{Bound: bound}); strategy.Begin(); {
		order, _ := interleave(run, strategy, threads, steps)
		orders = append(orders, order)
	}
	return orders
}

func TestExhaustiveTriesEachScheduleWithinItsBoundOnce(t *testing.T) {
	var run sched.Run
	defer run.Close()
	all := exhaust(&run, 100, 3, 2)
	require.Len(t, slices.Compact(slices.Sorted(slices.Values(all))), 90, "6! / (2! 2! 2!)")
	require.Len(t, all, 90)
	for bound := range 3 {
		want := slices.DeleteFunc(slices.Clone(all), func(order string) bool { return preemptions(order) > bound })
		assert.ElementsMatch(t, want, exhaust(&run, bound, 3, 2), "bound %d", bound)
	}
}

func TestRandomStrategiesReachEveryScheduleAndReplay(t *testing.T) {
	var run sched.Run
	defer run.Close()
	random := rand.New(rand.NewPCG(3, 4))
	for name, strategy := range map[string]search.Strategy{
		"walk": &search.Walk{Rand: random}, "pct": &search.PCT{Rand: random},
		"pos": &search.POS{Rand: random}, "ambush": &search.Ambush{Rand: random},
	} {
		seen := map[string]bool{}
		for range 5000 {
			strategy.Begin()
			order, turns := interleave(&run, strategy, 2, 3)
			replayed, _ := interleave(&run, &search.Replay{Turns: turns}, 2, 3)
			require.Equal(t, order, replayed, name)
			seen[order] = true
		}
		assert.Len(t, seen, 20, name)
	}
}

func TestTheDirectorFreesALoopThatCountsItsTurns(t *testing.T) {
	var run sched.Run
	defer run.Close()
	spin := func(turns int) sched.Outcome {
		director := search.Director{Strategy: &search.Replay{}, Hold: 10, Limit: search.Limit{Steps: 5000, Work: 50_000}}
		return run.Execute(sched.Options{Picker: &director}, func() {
			run.Spawn(func() {
				for word := new(int); turns > 0; turns-- {
					sched.Tick()
					sched.Step(sched.Load, unsafe.Pointer(word), 8).Loaded()
				}
			})
			run.Join()
		})
	}
	assert.Equal(t, sched.Finished, spin(4000))
	assert.Equal(t, sched.Stopped, spin(6000))
}

func TestANapLetsWholeCallsInBetweenTwoSteps(t *testing.T) {
	var run sched.Run
	defer run.Close()
	strategy, seen := &search.Nap{Rand: rand.New(rand.NewPCG(3, 4))}, map[string]bool{}
	for range 500 {
		var order strings.Builder
		word := new(int)
		call := func(name byte, steps int) {
			run.BeginCall(0, 0)
			for range steps {
				sched.Step(sched.Update, unsafe.Pointer(word), 8).Updated(true)
				order.WriteByte(name)
			}
			run.EndCall()
		}
		strategy.Begin()
		director := search.Director{Strategy: strategy, Hold: 100, Limit: search.Limit{Steps: 1000, Work: 1000}}
		run.Execute(sched.Options{Picker: &director}, func() {
			run.Spawn(func() { call('a', 3) })
			run.Spawn(func() {
				for range 6 {
					call('b', 1)
				}
			})
			run.Join()
		})
		seen[order.String()] = true
	}
	assert.True(t, seen["aabbbbabb"], "one nap")
	assert.True(t, seen["abbabbbab"], "two naps")
}

// poll runs pollers that hold a lock for all but one step of their loop, and a latecomer that needs
// the lock to end their wait.
func poll(run *sched.Run, pollers, looks int) sched.Outcome {
	var held, ready bool
	step := func() { sched.Step(sched.Update, unsafe.Pointer(&held), 1) }
	locked := func(finish bool) {
		for step(); held; step() {
			sched.Tick()
		}
		held, ready = true, ready || finish
		for range looks + 1 {
			step()
		}
		held = false
	}
	director := search.Director{Strategy: &search.Replay{}, Limit: search.Limit{Steps: 500_000, Work: 8_000_000}}
	return run.Execute(sched.Options{Picker: &director}, func() {
		for range pollers {
			run.Spawn(func() {
				for !ready {
					locked(false)
				}
			})
		}
		run.Spawn(func() {
			for run.Steps() < 2000 {
				step()
			}
			locked(true)
		})
		run.Join()
	})
}

func TestPollingUnderALockIsNoDeadlock(t *testing.T) {
	var run sched.Run
	defer run.Close()
	for pollers := 2; pollers <= 5; pollers++ {
		for looks := range 8 {
			assert.Equal(t, sched.Finished, poll(&run, pollers, looks), "%d pollers that take %d looks", pollers, looks)
		}
	}
}
