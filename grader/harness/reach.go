package harness

import (
	"lockstep/checker"
	"lockstep/checker/sched"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
	"lockstep/stress"
)

// reach says what a search that has just ended has run of the student's code.
func (c checking) reach(result checker.Result) (reach report.Reach) {
	switch {
	case c.job.Replay != "":
	case c.job.Check != exercise.Stress:
		reach.Blocks = sched.Entered()
	case statusOf(result) == report.Pass:
		for _, path := range stress.Census(c.Target, c.job.Seed) {
			reach.Paths = append(reach.Paths, report.Path(path))
		}
	}
	return reach
}
