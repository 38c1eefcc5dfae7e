package exercise

import (
	"maps"
	"slices"
	"strings"

	"lockstep/internal/english"
)

// Limits say how far checks go, as in "threads": 128. The exercise's family names what is counted.
type Limits map[string]int

// Raise takes over each limit of other that is higher.
func (l Limits) Raise(other Limits) {
	for what, far := range other {
		l[what] = max(l[what], far)
	}
}

// String gives a list such as "70,000 calls in a row, 128 threads".
func (l Limits) String() string {
	var parts []string
	for _, what := range slices.Sorted(maps.Keys(l)) {
		parts = append(parts, english.Number(float64(l[what]))+" "+what)
	}
	return strings.Join(parts, ", ")
}
