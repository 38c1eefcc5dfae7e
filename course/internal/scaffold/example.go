package scaffold

import (
	"errors"

	"lockstep/assignments"
)

func example(assignments.Catalogue, string) (original, error) {
	return original{}, errors.New("give --like the exercise to copy, such as queues/lockfree")
}
