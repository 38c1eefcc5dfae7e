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
)

// AllChecks lists every check in the order of a report.
func AllChecks() []Check {
	return []Check{Build, Rules, Sequential, Schedules, Progress, Stress, Cost, Bench}
}

// JudgesPromises reports whether c is scored promise by promise.
func (c Check) JudgesPromises() bool { return c == Progress || c == Cost || c == Bench }
