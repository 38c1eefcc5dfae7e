package progress_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	simtime "lockstep/checker/sim/time"
	"lockstep/internal/exercise"
	"lockstep/internal/job"
	"lockstep/checker/failure"
)

// meeting judges calls that each sign in at one of some places, and wait there for a second visitor.
func meeting(t *testing.T, places uint64, nap time.Duration) *failure.Failure {
	t.Helper()
	target := &checker.Target{
		Spec: &history.Spec{Methods: []history.Signature{{Name: "Meet", Args: 1, Returns: history.Bool, Timed: true}}},
		Generate: func(*rand.Rand, checker.Shape) checker.Scenario {
			patience := int(gen.Forever)
			return checker.Scenario{Threads: [][]history.Op{{gen.Call(0, 0, patience)}, {gen.Call(1, 0, patience)}}}
		},
		New: func(int) checker.Instance {
			all := checker.Built(new([2]atomic.Int64))
			return func(op history.Op) (result history.Result) {
				start, visitors := simtime.Now(), &all[sched.Draw(places)]
				visitors.Add(1)
				until(func() bool {
					simtime.Sleep(nap)
					result.OK = visitors.Load() == 2
					return result.OK || simtime.Since(start) >= time.Duration(op.Args[0])
				})
				return result
			}
		},
	}
	e := exercise.Exercise{ID: "test/meeting", Promises: []exercise.Promise{exercise.PartnersMeet.Within(3000)}}
	check, err := progress.Check(target, job.Job{Exercise: e, Check: exercise.Progress, Seed: 1, Effort: 0.02}, func(float64) {})
	require.NoError(t, err)
	return check.Finding
}

func TestPartnersMustMeet(t *testing.T) {
	for nap, says := range map[time.Duration]string{0: "no call ends within 3000 steps", gen.Forever / 10: "timed out"} {
		assert.Nil(t, meeting(t, 1, nap), "in one place, with naps of %v", nap)
		finding := meeting(t, 2, nap)
		require.NotNil(t, finding, "in two places, with naps of %v", nap)
		assert.Contains(t, finding.Message, says)
	}
}
