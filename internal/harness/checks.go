package harness

import (
	"fmt"

	"lockstep/internal/job"
	"lockstep/internal/report"
)

// runCheck hands a job to its engine.
func runCheck(family Family, j job.Job, progress func(float64)) (report.Check, error) {
	switch j.Check {
	default:
		return report.Check{}, fmt.Errorf("no engine runs the check %q", j.Check)
	}
}
