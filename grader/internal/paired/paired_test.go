package paired

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/report"
)

func TestAnIntervalNeedsSevenSamples(t *testing.T) {
	assert.Equal(t, Interval{0, 3.5, math.Inf(1), 6}, Estimate([]float64{6, 1, 2, 5, 4, 3}))
	assert.Equal(t, Interval{1, 4, 7, 7}, Estimate([]float64{6, 1, 2, 7, 5, 4, 3}))
}

func TestAnIntervalHoldsHoweverOftenItIsLookedAt(t *testing.T) {
	const experiments = 400
	r := rand.New(rand.NewPCG(1, 2))
	misses := 0
	for range experiments {
		var samples []float64
		missed := false
		for len(samples) < 60 && !missed {
			samples = append(samples, r.ExpFloat64()) // skewed, with median ln 2
			interval := Estimate(samples)
			missed = interval.Low > math.Ln2 || interval.High < math.Ln2
		}
		if missed {
			misses++
		}
	}
	assert.LessOrEqual(t, float64(misses), doubt*experiments)
	assert.Positive(t, misses, "an interval that never misses is wider than it need be")
}

// machine simulates sweeps of a solution whose true ratio is given, against a threshold of 1.
type machine struct {
	ratio  float64
	noise  float64 // the standard deviation of a sample's logarithm
	stalls float64 // the chance of a sample that is 100 times too low
	quiet  float64 // the chance that a sweep looks quiet
}

func (m machine) verdicts(t *testing.T) (counts map[report.Status]int, sweeps int) {
	r := rand.New(rand.NewPCG(3, 4))
	counts = map[report.Status]int{}
	for range 100 {
		verdict, err := Judge(func() (Sample, error) {
			sweeps++
			ratio := m.ratio * math.Exp(m.noise*r.NormFloat64())
			if r.Float64() < m.stalls {
				ratio /= 100
			}
			return Sample{Ratio: ratio, Quiet: r.Float64() < m.quiet, Took: 100 * time.Millisecond}, nil
		})
		require.NoError(t, err)
		assert.Equal(t, verdict.Status == report.Inconclusive, verdict.Reason != "")
		counts[verdict.Status]++
	}
	return counts, sweeps
}

func TestVerdicts(t *testing.T) {
	for name, tc := range map[string]struct {
		machine
		status   report.Status
		from, to int // times in 100
	}{
		"a fast solution passes":                {machine{ratio: 5, noise: 0.3, quiet: 1}, report.Pass, 100, 100},
		"it passes on a busy machine too":       {machine{ratio: 5, noise: 0.5}, report.Pass, 100, 100},
		"stalls do not fail it":                 {machine{ratio: 2, noise: 0.3, stalls: 0.3, quiet: 1}, report.Fail, 0, 0},
		"half the threshold fails":              {machine{ratio: 0.5, noise: 0.3, quiet: 0.9}, report.Fail, 97, 100},
		"the threshold itself does not fail":    {machine{ratio: 1, noise: 0.3, quiet: 1}, report.Fail, 0, 0},
		"a lock that collapses when busy":       {machine{ratio: 0.001, noise: 0.3, quiet: 0.1}, report.Inconclusive, 100, 100},
		"heavy noise leaves the question open":  {machine{ratio: 0.8, noise: 3, quiet: 1}, report.Inconclusive, 90, 100},
		"a busy machine does not pass the slow": {machine{ratio: 0.5, noise: 0.5}, report.Pass, 0, 0},
	} {
		t.Run(name, func(t *testing.T) {
			counts, _ := tc.verdicts(t)
			assert.GreaterOrEqual(t, counts[tc.status], tc.from)
			assert.LessOrEqual(t, counts[tc.status], tc.to)
		})
	}
}

func TestSamplingStopsAsSoonAsItIsClear(t *testing.T) {
	_, sweeps := machine{ratio: 10, noise: 0.1, quiet: 1}.verdicts(t)
	assert.Equal(t, 100*7, sweeps)
	_, sweeps = machine{ratio: 0.1, noise: 0.1, quiet: 1}.verdicts(t)
	assert.Equal(t, 100*2*7, sweeps, "a failure takes two tries")
}

func TestASlowSpellIsForgivenOnTheSecondTry(t *testing.T) {
	sweeps := 0
	verdict, err := Judge(func() (Sample, error) {
		if sweeps++; sweeps <= 7 {
			return Sample{Ratio: 0.1, Quiet: true}, nil
		}
		return Sample{Ratio: 3, Quiet: true}, nil
	})
	require.NoError(t, err)
	assert.Equal(t, report.Pass, verdict.Status)
}

func TestContendersTakeTurns(t *testing.T) {
	order, shares := "", []float64{1, 0.8, 1, 0.6, 0.6, 1} // a blip is averaged away, and a busy core is not
	timer := func(name string, speed func(threads int) float64) Timer {
		return func(at Point, _ uint64) (float64, error) {
			order += name
			return speed(at.Threads), nil
		}
	}
	race := Race{
		Points: []Point{{"w", 1}, {"w", 4}},
		Contenders: []Timer{
			timer("a", func(threads int) float64 { return 10 * float64(threads) }),
			timer("b", func(int) float64 { return 10 }),
		},
		Probe: func() (share float64, _ error) {
			share, shares = shares[0], shares[1:]
			return share, nil
		},
	}
	for _, quiet := range []bool{true, false, false} {
		sweep, err := race.Next()
		require.NoError(t, err)
		assert.Equal(t, quiet, sweep.Quiet, "a busy probe taints the sweeps on both sides")
	}
	assert.Equal(t, "abab"+"baba"+"abab", order)
	assert.InDelta(t, 2, race.Ratio(1).Median, 1e-9)
	assert.False(t, race.Quiet())
}

func TestAContendersErrorEndsTheRace(t *testing.T) {
	hung := errors.New("hung")
	race := Race{
		Points:     []Point{{"w", 1}},
		Contenders: []Timer{func(Point, uint64) (float64, error) { return 0, hung }},
		Probe:      func() (float64, error) { return 1, nil },
	}
	_, err := race.Judge(func(Sweep) float64 { return 1 })
	assert.ErrorIs(t, err, hung)
}

func TestThreadCounts(t *testing.T) {
	assert.Equal(t, []int{1}, ThreadCounts(1))
	assert.Equal(t, []int{1, 2, 4, 6}, ThreadCounts(6))
	assert.Equal(t, []int{1, 2, 4, 8}, ThreadCounts(8))
}
