package harness

import (
	"lockstep/checker"
	"lockstep/internal/exercise"
)

// Family is a solution bound to the family of its exercise.
type Family struct {
	// Subject describes the solution to the checker, within an exercise's bounds.
	Subject func(exercise.Bounds) *checker.Subject
}
