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

// threadAxis has a tick at each number of threads.
func threadAxis(points []point) axis {
	a := axis{logarithmic: true}
	for _, p := range points {
		a.ticks = append(a.ticks, float64(p.threads))
	}
	slices.Sort(a.ticks)
	a.ticks = slices.Compact(a.ticks)
	return a
}

// valueAxis is linear from zero, or logarithmic for a wide range.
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
		for power := math.Floor(math.Log10(max(least, 0.1))); power < math.Log10(most)+1; power++ {
			a.ticks = append(a.ticks, math.Pow(10, power))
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

// fraction is negative for a value below the axis.
func (a axis) fraction(value float64) float64 {
	from, to := a.ticks[0], a.ticks[len(a.ticks)-1]
	switch {
	case from == to:
		return 0.5
	case a.logarithmic:
		return math.Log(value/from) / math.Log(to/from)
	default:
		return (value - from) / (to - from)
	}
}

func tickLabel(value float64) string {
	scaled, prefix := withPrefix(value)
	return strconv.FormatFloat(scaled, 'g', 4, 64) + prefix
}
