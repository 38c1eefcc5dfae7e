package checker_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

func completeAlone(t *testing.T, next func(*parts, int) int) checker.Result {
	t.Helper()
	result, err := checker.ProveAlone(counter(next), checker.Options{Seed: 1, Effort: 0.2})
	require.NoError(t, err)
	return result
}

func spinLocked(p *parts, id int) int {
	var loop sched.Loop
	for loop.Turn() && !p.other.CompareAndSwap(0, 1) {
		sched.Tick()
	}
	defer p.other.Store(0)
	return lostUpdate(p, id)
}

func TestRightCodeIsProved(t *testing.T) {
	for name, next := range map[string]func(*parts, int) int{
		"a retry loop": retrying(-1),
		"a spin lock":  spinLocked,
		"a draw among a handful": func(p *parts, _ int) int {
			if sched.Running().Role == sched.Worker && sched.Draw(2) == 0 {
				p.other.Add(1)
			}
			return int(p.value.Add(1) - 1)
		},
	} {
		result := completeAlone(t, next)
		assert.Nil(t, result.Failure, name)
		assert.GreaterOrEqual(t, result.Coverage.Proved, 50, name)
	}
}

func TestTheCompleteSearchAloneFindsSmallBugs(t *testing.T) {
	for name, tc := range map[string]struct {
		next func(*parts, int) int
		kind failure.Kind
	}{
		"a lost update":           {lostUpdate, failure.Consistency},
		"a race":                  {racy, failure.Race},
		"locks in opposite order": {oppositeOrders, failure.Deadlock},
		"three overlaps":          {panicsInACrowd, failure.Panic},
		"a spin that nobody ends": {func(p *parts, _ int) int {
			var loop sched.Loop
			v := p.value.Load()
			for loop.Turn() && !p.value.CompareAndSwap(v, v+1) {
				sched.Tick()
			}
			return int(v)
		}, failure.Deadlock},
		"an unlucky draw": {func(p *parts, id int) int {
			if sched.Running().Role == sched.Worker && sched.Draw(4) == 2 {
				return lostUpdate(p, id)
			}
			return int(p.value.Add(1) - 1)
		}, failure.Consistency},
	} {
		found := completeAlone(t, tc.next).Failure
		require.NotNil(t, found, name)
		assert.Equal(t, tc.kind, found.Kind, name)
	}
}

func TestNothingThatIsCutOffIsProved(t *testing.T) {
	for obstacle, next := range map[string]func(*parts, int) int{
		search.Spinning: impatient(900),
		search.TooMany: func(p *parts, _ int) int {
			for range 30 {
				p.other.Add(1)
			}
			return int(p.value.Add(1) - 1)
		},
	} {
		coverage := completeAlone(t, next).Coverage
		assert.Zero(t, coverage.Proved, obstacle)
		assert.Positive(t, coverage.Unproved[obstacle], obstacle)
	}
}

func TestSamplingStopsWhereItFindsNothingNew(t *testing.T) {
	var spent float64
	schedules(t, counter(retrying(-1)), checker.Options{Seed: 1, Progress: func(fraction float64) { spent = fraction }})
	assert.InDelta(t, 0.4, spent, 0.15)
}

func TestATokensScenarioFailsTheCompleteSearchOnlyIfTheCodeIsWrong(t *testing.T) {
	token := checker.Options{Replay: schedules(t, counter(lostUpdate), checker.Options{Seed: 1}).Failure.Replay}
	wrong, err := checker.Prove(counter(lostUpdate), token)
	require.NoError(t, err)
	require.NotNil(t, wrong.Failure)
	assert.Zero(t, wrong.Coverage.Proved)

	right, err := checker.Prove(counter(spinLocked), token)
	require.NoError(t, err)
	assert.Nil(t, right.Failure)
	assert.Equal(t, 1, right.Coverage.Proved)
}

func TestAllPairsAreClaimedOnlyIfEachIsProved(t *testing.T) {
	pairs := func(next func(*parts, int) int, effort float64) int {
		result, err := checker.ProveAlone(counter(next), checker.Options{Seed: 1, Effort: effort})
		require.NoError(t, err)
		return result.Coverage.ProvedPairs
	}
	assert.Equal(t, 4, pairs(spinLocked, 1.1), "each of two threads makes one call or two")
	assert.Zero(t, pairs(spinLocked, 1), "the default effort has no budget for them")
	assert.Zero(t, pairs(func(p *parts, id int) int {
		if p.value.Load() == 3 {
			sched.Draw(100)
		}
		return spinLocked(p, id)
	}, 1.1))
}
