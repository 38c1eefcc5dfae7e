package cost

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	"lockstep/hardware/workload"
)

var oneCall = workload.Workload{Name: "one call", Begin: workload.Each(func(id, _ int, _ *rand.Rand) workload.Thread {
	return workload.Thread{Round: func(core workload.Core) int { core.Call(history.Op{Thread: id}); return 1 }}
})}

// swapper counts by CompareAndSwap, and idles for so many steps after a loss.
func swapper(delay int) toy {
	return func() func(history.Op) {
		count := root[atomic.Int64]()
		return func(history.Op) {
			for seen := count.Load(); !count.CompareAndSwap(seen, seen+1); seen = count.Load() {
				for range delay {
					sched.Step(sched.Idle, nil, 0)
				}
			}
		}
	}
}

func replacer() func(history.Op) {
	latest := root[atomic.Pointer[[100]int]]()
	return func(history.Op) { latest.Store(made[[100]int]()) }
}

func TestAMeasureCountsItsQuantity(t *testing.T) {
	var event Event
	twiceInEveryFourth := func() func(history.Op) {
		calls := root[atomic.Int64]()
		return func(history.Op) {
			if calls.Add(1)%4 == 0 {
				event.Occur()
				event.Occur()
			}
		}
	}
	copier := func() func(history.Op) {
		words := root[[50]int]()
		return func(history.Op) { sched.Write(words) }
	}
	for name, tc := range map[string]struct {
		of    Quantity
		cores int
		toy   toy
		want  float64
	}{
		"an Add never fails":            {FailedSwaps, 8, oneCounter, 0},
		"one swap in eight succeeds":    {FailedSwaps, 8, swapper(0), 7},
		"and backing off is no help":    {FailedSwaps, 8, swapper(100), 7},
		"a new object in each call":     {Allocations, 1, replacer, 1},
		"of which only the last stays":  {BytesHeld, 1, replacer, 808},
		"a copy counts all its words":   {Words, 1, copier, 50},
		"an event counts once per call": {event.Calls("caused it"), 4, twiceInEveryFourth, 0.25},
	} {
		t.Run(name, func(t *testing.T) {
			m := Measure{Name: "mine", Bound: tc.want + 1, Of: tc.of, Cores: tc.cores, Turn: 8, Advice: "Do less."}
			kept := check(t, tc.toy.target(), m.Under(oneCall))
			assert.Nil(t, kept.Failure)
			assert.InDelta(t, tc.want, kept.Measured, tc.want/20)
			if tc.want > 0 {
				assert.Contains(t, check(t, tc.toy.target(), m.Under(oneCall).Within(tc.want/2)).Failure.Message, "Do less.")
			}
		})
	}
	assert.Nil(t, event.heard)
}
