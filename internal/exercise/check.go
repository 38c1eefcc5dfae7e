package exercise

// Check names one stage of grading.
type Check string

// The checks.
const (
	Build      Check = "build"
	Rules      Check = "rules"
	Sequential Check = "sequential"
	Schedules  Check = "schedules"
	Progress   Check = "progress"
	Stress     Check = "stress"
	Cost       Check = "cost"
	Bench      Check = "bench"
	Tests      Check = "tests" // a course's Go tests, in place of all but the first two
)

// AllChecks lists every check in the order of a report.
func AllChecks() []Check {
	return []Check{Build, Rules, Sequential, Schedules, Progress, Stress, Cost, Bench, Tests}
}

// JudgesPromises reports whether c is scored promise by promise.
func (c Check) JudgesPromises() bool { return c == Progress || c == Cost || c == Bench || c == Tests }
