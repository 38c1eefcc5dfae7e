package progress_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	simtime "lockstep/checker/sim/time"
)

// meeting judges calls that each sign in at one of some places, and wait there for a second visitor.
func meeting(t *testing.T, places uint64, nap time.Duration) *failure.Failure {
	t.Helper()
	type hall [2]atomic.Int64
	meet := func(h *hall, patience time.Duration) (met bool) {
		start, visitors := simtime.Now(), &h[sched.Draw(places)]
		visitors.Add(1)
		until(func() bool {
			simtime.Sleep(nap)
			met = visitors.Load() == 2
			return met || simtime.Since(start) >= patience
		})
		return met
	}
	target := checker.Object[*hall]{
		Name: "meeting", Condition: anything, Ops: []checker.Op[*hall]{checker.Ask1("Meet", meet, checker.Patience)},
		Scenarios: checker.Scenarios{Generate: func(*rand.Rand, checker.Shape) checker.Scenario {
			patience := int(checker.Forever)
			return checker.Scenario{Threads: [][]history.Op{{gen.Call(0, 0, patience)}, {gen.Call(1, 0, patience)}}}
		}},
	}.Bind(func(int) *hall { return new(hall) })
	return breach(t, target, progress.PartnersMeet.Within(3000), checker.Options{Seed: 1, Effort: 0.02})
}

func TestPartnersMustMeet(t *testing.T) {
	for nap, says := range map[time.Duration]string{0: "no call ends within 3000 steps", checker.Forever / 10: "timed out"} {
		assert.Nil(t, meeting(t, 1, nap), "in one place, with naps of %v", nap)
		finding := meeting(t, 2, nap)
		require.NotNil(t, finding, "in two places, with naps of %v", nap)
		assert.Contains(t, finding.Message, says)
	}
}
