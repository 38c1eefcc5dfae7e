package progress_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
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

func elect(t *testing.T, protocol func(*election, int) int, promise checker.Promise, token string) *failure.Failure {
	t.Helper()
	target := checker.Object[*election]{
		Name: "election", Size: checker.Between(2, 2), Condition: anything,
		Ops: []checker.Op[*election]{checker.Ask1("Next", protocol, checker.Caller)},
		Scenarios: checker.Scenarios{Generate: func(*rand.Rand, checker.Shape) checker.Scenario {
			return checker.Scenario{Size: 2, Threads: [][]history.Op{{gen.Call(0, 0)}, {gen.Call(1, 0)}}}
		}},
	}.Bind(func(int) *election { return new(election) })
	return breach(t, target, promise.Within(200), checker.Options{Seed: 1, Effort: 0.01, Replay: token})
}

func TestRegistersAndCoinsNeverSettleARace(t *testing.T) {
	require.Nil(t, elect(t, tossUp, progress.WaitFree, ""), "the other adversaries are no match for it")
	finding := elect(t, tossUp, progress.WaitFreeConsensus, "")
	require.NotNil(t, finding)
	assert.Equal(t, failure.Progress, finding.Kind)
	assert.Contains(t, finding.Message, "two values could still win")

	finding.FoundIn = 0
	assert.Equal(t, finding, elect(t, tossUp, progress.WaitFreeConsensus, finding.Replay))
	assert.Nil(t, elect(t, dawdle, progress.WaitFreeConsensus, finding.Replay))
	assert.Nil(t, elect(t, dawdle, progress.WaitFreeConsensus, ""))
}
