package harness

import (
	"fmt"

	"lockstep/checker"
	"lockstep/checker/progress"
	"lockstep/hardware/cost"
	"lockstep/internal/exercise"
	"lockstep/internal/job"
	"lockstep/internal/report"
	"lockstep/stress"
)

// runCheck hands a job to its engine.
func runCheck(family Family, j job.Job, advance func(float64)) (report.Check, error) {
	if family.Check != nil {
		return family.Check(j)
	}
	subject := family.Subject(j.Exercise.Bounds)
	if j.Focus.Threads > 0 {
		subject.Narrow(checker.Shape{Threads: j.Focus.Threads, Calls: j.Focus.Calls})
	}
	switch j.Check {
	case exercise.Sequential:
		return checker.Sequential(subject, j)
	case exercise.Schedules:
		return checker.Schedules(subject, j, advance)
	case exercise.Progress:
		return progress.Check(subject, j, advance)
	case exercise.Stress:
		return stress.Check(subject, j, advance)
	case exercise.Cost:
		return cost.Check(family.inModel(j.Exercise.Bounds), j, advance)
	default:
		return report.Check{}, fmt.Errorf("no engine runs the check %q", j.Check)
	}
}
