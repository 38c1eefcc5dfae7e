package search_test

import (
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// addAndWait has three threads make calls of random lengths. Each call adds to a counter, and looks
// a few times for another to do so. It gives the thread of every step.
func addAndWait(run *sched.Run, seed uint64, strategy search.Strategy, coasts bool) (order []sched.ThreadID, turns []search.Turn) {
	counter := new(int)
	step := func(kind sched.Kind) *sched.Word {
		w := sched.Step(kind, unsafe.Pointer(counter), 8)
		order = append(order, sched.Running().ID)
		return w
	}
	call := func(adds, looks int) {
		run.BeginCall(0, 0)
		for range adds {
			step(sched.Update).Updated(true)
			*counter++
		}
		for mine := *counter; looks > 0 && *counter == mine; looks-- {
			sched.Tick()
			step(sched.Load).Loaded()
		}
		run.EndCall()
	}
	strategy.Begin()
	director := search.Director{Strategy: strategy, Hold: 500, Limit: search.Limit{Steps: 1000, Work: 1000}}
	run.Execute(sched.Options{Picker: &director, Coasts: coasts}, func() {
		for thread := range uint64(3) {
			lengths := rand.New(rand.NewPCG(seed, thread))
			run.Spawn(func() {
				for range 1 + lengths.IntN(4) {
					call(1+lengths.IntN(3), lengths.IntN(6))
				}
			})
		}
		run.Join()
	})
	return order, slices.Clone(director.Turns())
}

func TestCoastingChangesNoScheduleAndNoReplay(t *testing.T) {
	var run sched.Run
	defer run.Close()
	for name, strategy := range map[string]func(*rand.Rand) search.Strategy{
		"exhaustive": func(r *rand.Rand) search.Strategy { return &search.Exhaustive{Bound: r.IntN(3)} },
		"crowd":      func(r *rand.Rand) search.Strategy { return &search.Crowd{Rand: r} },
		"halfway":    func(r *rand.Rand) search.Strategy { return &search.Halfway{Rand: r} },
		"loser":      func(r *rand.Rand) search.Strategy { return &search.Loser{Rand: r} },
		"nap":        func(r *rand.Rand) search.Strategy { return &search.Nap{Rand: r} },
		"stall":      func(r *rand.Rand) search.Strategy { return &search.Stall{Rand: r, Steps: 100} },
		"lenient":    func(r *rand.Rand) search.Strategy { return &search.Lenient{Strategy: &search.Nap{Rand: r}, Rand: r} },
	} {
		for seed := range uint64(300) {
			asked, _ := addAndWait(&run, seed, strategy(rand.New(rand.NewPCG(seed, 9))), false)
			coasted, turns := addAndWait(&run, seed, strategy(rand.New(rand.NewPCG(seed, 9))), true)
			require.Equal(t, asked, coasted, "%s, seed %d", name, seed)
			replayed, _ := addAndWait(&run, seed, &search.Replay{Turns: turns}, true)
			require.Equal(t, coasted, replayed, "%s, seed %d", name, seed)
		}
	}
}
