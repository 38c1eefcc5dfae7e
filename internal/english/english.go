// Package english writes numbers as a message has them.
package english

import (
	"math"
	"strconv"
	"strings"
)

// Count gives "1 day" or "2 days".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Number(float64(n)) + " " + noun + "s"
}

// Number rounds to two decimals, or to two digits if it is small, and groups thousands.
func Number(value float64) string {
	if value != 0 && math.Abs(value) < 0.1 {
		return strconv.FormatFloat(value, 'g', 2, 64)
	}
	whole, fraction, hasFraction := strings.Cut(strconv.FormatFloat(math.Round(value*100)/100, 'f', -1, 64), ".")
	for i := len(whole) - 3; i > strings.Count(whole, "-"); i -= 3 {
		whole = whole[:i] + "," + whole[i:]
	}
	if hasFraction {
		return whole + "." + fraction
	}
	return whole
}

// Points writes a score exactly. None is a dash, and never a zero.
func Points(score *float64) string {
	if score == nil {
		return "-"
	}
	return strconv.FormatFloat(*score, 'f', -1, 64)
}
