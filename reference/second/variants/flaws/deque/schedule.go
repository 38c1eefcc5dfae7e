// Package deque has both win the last item, since a swap from 0 to 0 changes nothing.
package deque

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
	pop := by(0, "PopBottom() Load Store Load Load")
	return slices.Concat(pop, pop, by(1, "Steal() Load Load"), pop)
}
