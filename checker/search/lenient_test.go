package search_test

import (
	"math/rand/v2"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// rereaderCanWin reports whether a thread that reads one word four times ever ends before its rival.
func rereaderCanWin(strategy search.Strategy) (won bool) {
	var run sched.Run
	defer run.Close()
	for range 100 {
		strategy.Begin()
		rivalEnded := false
		director := search.Director{Strategy: strategy, Hold: 100, Limit: search.Limit{Steps: 1000, Work: 1000}}
		run.Execute(sched.Options{Picker: &director}, func() {
			run.Spawn(func() {
				word := new(int)
				for range 4 {
					sched.Tick()
					sched.Step(sched.Load, unsafe.Pointer(word), 8).Loaded()
				}
				won = won || !rivalEnded
			})
			run.Spawn(func() {
				sched.Step(sched.Store, unsafe.Pointer(new(int)), 8).Stored(true)
				rivalEnded = true
			})
			run.Join()
		})
	}
	return won
}

func TestLenientLetsAThreadThatOnlySeemsToSpinGetPast(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	assert.False(t, rereaderCanWin(&search.Walk{Rand: random}))
	assert.True(t, rereaderCanWin(&search.Lenient{Strategy: &search.Walk{Rand: random}, Rand: random}))
}
