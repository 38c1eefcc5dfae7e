// Package assignments is the catalogue. Each assignment has a file of exercise values here, and
// a folder with its handout and starters.
package assignments

import (
	"slices"

	"lockstep/internal/exercise"
)

// All lists every exercise, in teaching order.
func All() []exercise.Exercise {
	return slices.Concat(warmup, mutex, registers, snapshot, lists, queues, locks, counting, hashing, stealing,
		stacks, skiplists, consensus, universal, multiword, barriers, kernel, monitors, breakit)
}
