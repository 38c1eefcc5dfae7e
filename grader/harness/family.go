package harness

import (
	"lockstep/checker"
	"lockstep/hardware/workload"
	"lockstep/internal/exercise"
	"lockstep/internal/job"
	"lockstep/internal/report"
)

// Family is a solution bound to the family of its exercise.
type Family struct {
	// Subject describes the solution to the checker, within an exercise's bounds.
	Subject func(exercise.Bounds) *checker.Subject
	// Workloads load the solution, in the cache model and on the real machine. They and the
	// baseline may be nil if no exercise of the family has a cost or bench promise.
	Workloads func(exercise.Bounds) []workload.Workload
	// Baseline makes the public yardstick, which answers the same calls as a solution.
	Baseline func(size int) checker.Object
	// Check, if set, takes the place of the engines, for solutions that are no concurrent objects.
	Check func(job.Job) (report.Check, error)
}

func (f Family) workloads(bounds exercise.Bounds) []workload.Workload {
	if f.Workloads == nil {
		return nil
	}
	return f.Workloads(bounds)
}
