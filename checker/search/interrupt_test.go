package search_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/sched"
	"lockstep/checker/search"
	"lockstep/checker/sim/atomic"
)

func TestInterruptOftenStopsBetweenTwoLinksAfterALongSearch(t *testing.T) {
	var run sched.Run
	defer run.Close()
	strategy, halfDone := &search.Interrupt{Rand: rand.New(rand.NewPCG(1, 2))}, 0
	for range 200 {
		strategy.Begin()
		director := search.Director{Strategy: strategy, Hold: 1000, Limit: search.Limit{Steps: 2000, Work: 20_000}}
		var links, fresh [64]atomic.Int64
		run.Execute(sched.Options{Picker: &director}, func() {
			run.Spawn(func() {
				for i := range links {
					fresh[i].Store(links[i].Load())
				}
				links[0].Store(1)
				links[1].Store(1)
			})
			run.Spawn(func() { halfDone += int(links[0].Load() - links[1].Load()) })
			run.Join()
		})
	}
	assert.Greater(t, halfDone, 20)
}
