package progress_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	"lockstep/checker/spec"
	"lockstep/internal/exercise"
	"lockstep/internal/job"
	"lockstep/checker/failure"
)

// election is what two threads share. Each returns the id of the winner.
type election [2]atomic.Int64

// tossUp has each thread claim the lead until the other gives way, which it does by chance. It
// ends with probability 1, so no adversary with a fixed rhythm can hold it up.
func tossUp(e *election, id int) (winner int) {
	until(func() bool {
		e[id].Store(1)
		if winner = id; e[1-id].Load() == 0 {
			return true
		}
		if sched.Noise()%2 == 0 {
			return false
		}
		e[id].Store(0)
		winner = 1 - id
		return e[1-id].Load() == 1
	})
	return winner
}

// dawdle is right, but stays undecided for a good while.
func dawdle(e *election, id int) int {
	for range 40 {
		e[1].Load()
	}
	e[0].CompareAndSwap(0, int64(1+id))
	return int(e[0].Load() - 1)
}

func elect(t *testing.T, protocol func(*election, int) int, agrees bool, token string) *failure.Failure {
	t.Helper()
	target := &checker.Target{
		Spec: spec.Counter, Agrees: agrees,
		Generate: func(*rand.Rand, checker.Shape) checker.Scenario {
			return checker.Scenario{Size: 2, Threads: [][]history.Op{{gen.Call(0, spec.Next)}, {gen.Call(1, spec.Next)}}}
		},
		New: func(int) checker.Instance {
			e := checker.Built(new(election))
			return func(op history.Op) history.Result { return history.Result{Value: protocol(e, op.Thread)} }
		},
	}
	e := exercise.Exercise{ID: "test/election", Promises: []exercise.Promise{exercise.WaitFree.Within(200)}}
	check, err := progress.Check(target, job.Job{Exercise: e, Check: exercise.Progress, Seed: 1, Effort: 0.01, Replay: token}, func(float64) {})
	require.NoError(t, err)
	return check.Finding
}

func TestRegistersAndCoinsNeverSettleARace(t *testing.T) {
	require.Nil(t, elect(t, tossUp, false, ""), "the other adversaries are no match for it")
	finding := elect(t, tossUp, true, "")
	require.NotNil(t, finding)
	assert.Equal(t, failure.Progress, finding.Kind)
	assert.Contains(t, finding.Message, "two values could still win")

	finding.FoundIn = 0
	assert.Equal(t, finding, elect(t, tossUp, true, finding.Replay))
	assert.Nil(t, elect(t, dawdle, true, finding.Replay))
	assert.Nil(t, elect(t, dawdle, true, ""))
}
