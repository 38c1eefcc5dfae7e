// Package casonly looks for a key between the swap that drops it and the one that brings it back.
package casonly

import (
	"slices"
	"strings"
)

type Step struct {
	Thread int
	Do     string
}

func by(thread int, steps string) (all []Step) {
	for _, do := range strings.Fields(steps) {
		all = append(all, Step{Thread: thread, Do: do})
	}
	return all
}

func New() []Step {
	return slices.Concat(
		by(1, "Remove(20) Load Load Load"),
		by(0, "Add(25) Load Load Load Store CompareAndSwap"),
		by(1, "CompareAndSwap"),
		by(0, "Contains(25)"),
	)
}
