package families_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	"lockstep/families/mutex"
)

// The tokens here were printed by the release 7a6864c, for mutants of the built-in exercises.

// victimFirst is Peterson's lock with its two writes swapped.
type victimFirst struct {
	flag   [2]atomic.Bool
	victim atomic.Int64
}

func (l *victimFirst) Unlock(id int) { l.flag[id].Store(false) }

func (l *victimFirst) Lock(id int) {
	l.victim.Store(int64(id))
	l.flag[id].Store(true)
	for l.flag[1-id].Load() && l.victim.Load() == int64(id) {
		sched.Tick()
	}
}

func TestAReleasedTokenStillReplays(t *testing.T) {
	family, err := mutex.Bind(func(int) *victimFirst { return new(victimFirst) }).Under([]byte(`{"threads": 2}`))
	require.NoError(t, err)
	result, err := checker.Schedules(family.Target, checker.Options{Replay: "aacaqaaaaqaaebaeayaaebqcaabaiaqaaicabcoh"})
	require.NoError(t, err)
	require.NotNil(t, result.Failure)
	assert.Equal(t, "no mutual exclusion", result.Failure.Title)
}

func TestAReleasedTokenIsRefusedWhereItsNumbersMeanOtherCalls(t *testing.T) {
	for name, token := range map[string]string{
		"cancellable": "aabaqaacaaeaeaqcaqcambqebiaqaaqabcvq",
		"casn":        "aacaqbacqkaaiaagqkaibaiiaaaaeaucqcciecaaaqdifaaeaacp37ydaaaaebacaalaibaae4fa",
		"forkjoin":    "aacaiaaaaiaafahozx4r2aqkaiaaubaaaqdaacaeaagamaaoreqq",
		"register":    "aacaqaqiaqbaabaaaibaecagaabaibaaaqbaiabjuq",
		"universal":   "aacaqaaaaiaaefqaaicaeaacaqbaacsy",
	} {
		family, err := unsolved[name].Under(nil)
		require.NoError(t, err)
		_, err = checker.Schedules(family.Target, checker.Options{Replay: token})
		assert.ErrorIs(t, err, checker.ErrStaleToken, name)
	}
}
