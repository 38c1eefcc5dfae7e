package harness

import (
	"fmt"

	"lockstep/hardware/cost"
	"lockstep/internal/exercise"
	"lockstep/internal/job"
	"lockstep/internal/report"
	"lockstep/stress"
)

// runCheck hands a job to its engine.
func runCheck(family Family, j job.Job, progress func(float64)) (report.Check, error) {
	switch j.Check {
	case exercise.Stress:
		return stress.Check(family.Subject(j.Exercise.Bounds), j, progress)
	case exercise.Cost:
		return cost.Check(family.inModel(j.Exercise.Bounds), j, progress)
	default:
		return report.Check{}, fmt.Errorf("no engine runs the check %q", j.Check)
	}
}
