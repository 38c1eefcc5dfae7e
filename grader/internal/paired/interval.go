// Package paired compares the speed of programs that take turns on one machine, and decides
// whether their ratio clears a threshold. It assumes nothing about the shape of the noise, only
// that one sweep's noise is independent of the next one's.
package paired

import (
	"math"
	"slices"
)

// doubt is the chance that an interval ever misses the true median.
const doubt = 0.05

// Interval is the median of some samples, with a 95% confidence interval for the true median.
type Interval struct {
	Low, Median, High float64
	Samples           int
}

// Estimate gives an interval that may be looked at after every sample: the confidence covers all
// the looks together, so stopping when the answer is clear does not cheat. With fewer than seven
// samples, which must be positive, it runs from 0 to infinity.
//
// A sample falls below the true median as a fair coin falls heads. So a value is ruled out when
// the samples split around it too unevenly for a fair coin.
func Estimate(samples []float64) Interval {
	n, sorted := len(samples), slices.Sorted(slices.Values(samples))
	interval := Interval{High: math.Inf(1), Samples: n}
	if n > 0 {
		interval.Median = (sorted[(n-1)/2] + sorted[n/2]) / 2
	}
	for outside := 0; 2*outside < n && tooUneven(outside, n); outside++ {
		interval.Low, interval.High = sorted[outside], sorted[n-1-outside]
	}
	return interval
}

// tooUneven is Robbins's mixture test. It weighs the chance of the tosses under a coin of unknown
// bias, with Jeffreys's prior, against that under a fair coin. For a fair coin this ratio is a
// martingale, so by Ville's inequality it ever reaches 1/doubt with a chance of at most doubt.
func tooUneven(heads, tosses int) bool {
	h, n := float64(heads), float64(tosses)
	biased := logGamma(h+0.5) + logGamma(n-h+0.5) - logGamma(n+1) - math.Log(math.Pi)
	fair := -n * math.Ln2
	return biased-fair >= -math.Log(doubt)
}

func logGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}
