package search_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/sched"
	"lockstep/checker/search"
	"lockstep/checker/sim/atomic"
)

// lateArrivals counts the runs in which a partner comes between a waiter's last look and its leaving.
func lateArrivals(strategy search.Strategy) (count int) {
	var run sched.Run
	defer run.Close()
	for range 300 {
		strategy.Begin()
		director := search.Director{Strategy: strategy, Hold: 1000, Limit: search.Limit{Steps: 2000, Work: 20_000}}
		var slot atomic.Int64
		run.Execute(sched.Options{Picker: &director}, func() {
			run.Spawn(func() {
				for range 200 {
					if sched.Tick(); slot.Load() != 0 {
						return
					}
				}
				count += int(slot.Swap(0))
			})
			run.Spawn(func() { slot.Store(1) })
			run.Join()
		})
	}
	return count
}

func TestCollideLetsALongWaitRunOutAsAPartnerArrives(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	assert.Zero(t, lateArrivals(&search.Ambush{Rand: random}))
	assert.Greater(t, lateArrivals(&search.Collide{Rand: random}), 3)
}
