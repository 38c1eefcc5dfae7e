// Package wakeup strands a Put, while the queue has room.
package wakeup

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
		by(0, "Put(1) Lock Signal Unlock Put(2) Lock Unlock"),
		by(1, "Put(3) Lock Wait"),
		by(2, "Put(4) Lock Wait"),
		by(0, "Take() Lock Signal Unlock Take() Lock Unlock"),
		by(1, "Lock Signal Unlock"),
	)
}
