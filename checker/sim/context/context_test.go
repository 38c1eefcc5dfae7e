package context

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/sched"
	"lockstep/checker/sim/internal/simtest"
)

func TestStopMayWinAfterTheContextHasEnded(t *testing.T) {
	seen := map[[2]bool]bool{}
	simtest.Explore(sched.Options{}, func(r *sched.Run) {
		ctx, cancel := Named("ctx")
		var ended, stopped, ran bool
		stop := AfterFunc(ctx, func() { ran = true })
		simtest.Together(r, cancel, func() { ended, stopped = ctx.Err() != nil, stop() })
		r.JoinGoroutines()
		assert.NotEqual(t, stopped, ran)
		seen[[2]bool{ended, stopped}] = true
	}, func(_ *sched.Run, outcome sched.Outcome) { require.Equal(t, sched.Finished, outcome) })
	assert.Len(t, seen, 4)
}

func TestEveryCancelEndsTheChildrenBeforeItReturns(t *testing.T) {
	simtest.Explore(sched.Options{}, func(r *sched.Run) {
		parent, cancel := Named("parent")
		child, _ := WithCancel(parent)
		end := func() {
			cancel()
			assert.Error(t, child.Err())
		}
		simtest.Together(r, end, end)
	}, func(_ *sched.Run, outcome sched.Outcome) { require.Equal(t, sched.Finished, outcome) })
}
