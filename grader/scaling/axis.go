package scaling

import (
	"math"
	"slices"
	"strconv"
)

// wideRange is the spread of values beyond which a linear axis would flatten the lower curves.
const wideRange = 50

// axis maps values to a fraction of its length.
type axis struct {
	ticks       []float64 // rising; the first and last are its ends
	logarithmic bool
}

// valueAxis is linear from zero, or logarithmic for a wide range. Every point is on it: if need be,
// a logarithmic axis starts with a linear step from zero.
func valueAxis(points []point) axis {
	least, most := math.Inf(1), 0.0
	for _, p := range points {
		if p.value > 0 {
			least = min(least, p.value)
		}
		most = max(most, p.high)
	}
	// Tiny counts are as good as none, and must not stretch the axis.
	if most > wideRange*max(least, 1) {
		a := axis{logarithmic: true}
		for power := math.Floor(math.Log10(max(least, 1))); power < math.Log10(most)+1; power++ {
			a.ticks = append(a.ticks, math.Pow(10, power))
		}
		if slices.ContainsFunc(points, func(p point) bool { return p.value < a.ticks[0] }) {
			a.ticks = slices.Insert(a.ticks, 0, 0)
		}
		return a
	}
	if most == 0 {
		most = 1
	}
	step := roundUp(most / 5)
	a := axis{ticks: []float64{0}}
	for i := 1.0; a.ticks[len(a.ticks)-1] < most; i++ {
		a.ticks = append(a.ticks, i*step)
	}
	return a
}

// roundUp gives 1, 2 or 5 times a power of ten.
func roundUp(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= x {
			return factor * power
		}
	}
	return 10 * power
}

// fraction is from 0 to 1. The ticks are evenly spaced.
func (a axis) fraction(value float64) float64 {
	steps := len(a.ticks) - 1
	value = min(max(value, a.ticks[0]), a.ticks[steps])
	above, _ := slices.BinarySearch(a.ticks, value)
	step := max(above-1, 0)
	from, to := a.ticks[step], a.ticks[step+1]
	within := (value - from) / (to - from)
	if a.logarithmic && from > 0 {
		within = math.Log(value/from) / math.Log(to/from)
	}
	return (float64(step) + within) / float64(steps)
}

func tickLabel(value float64) string {
	scaled, prefix := withPrefix(value)
	return strconv.FormatFloat(scaled, 'g', 4, 64) + prefix
}
