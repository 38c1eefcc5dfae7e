package kit

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/sim/internal/simtest"
)

type parker interface {
	Park()
	Unpark()
}

// conformParkers hands a plain variable to and fro, which races unless a permit orders memory.
func conformParkers(t *testing.T, parkers [2]parker, together func(...func())) {
	const turns = 5
	ball := new(int)
	player := func(id int) func() {
		return func() {
			for turn := range turns {
				parkers[id].Park()
				assert.Equal(t, 2*turn+id, *sched.Read(ball))
				*sched.Write(ball)++
				parkers[1-id].Unpark()
			}
		}
	}
	parkers[0].Unpark()
	parkers[0].Unpark() // permits do not add up
	together(player(0), player(1))
}

func TestTwoThreadsMayNotParkAtOnce(t *testing.T) {
	simtest.Explore(sched.Options{}, func(r *sched.Run) {
		p := new(Parker)
		simtest.Together(r, p.Park, p.Park)
	}, func(r *sched.Run, _ sched.Outcome) { require.Equal(t, failure.Rule, r.Fault().Kind) })
}
