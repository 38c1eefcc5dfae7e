// Package breakit is the family of exercises in which the flawed code is given, and the student
// hands in the order of steps that breaks it. The grader follows that schedule on its own copy of
// the code, and judges the run as it would any other.
package breakit

import (
	"fmt"

	"lockstep/families"

	"lockstep/checker"
	"lockstep/checker/failure"
)

// Step is one entry of a schedule. Do is a call to begin, such as "Push(7)", or the operation
// that the thread makes next, such as "Load".
type Step = struct {
	Thread int
	Do     string
}

// maxSteps is some hundred times what any flaw needs.
const maxSteps = 10_000

// Bind grades the schedule that newSchedule makes, on the object that newFlawed makes.
func Bind[L ~[]S, S ~Step, F any](newSchedule func() L, newFlawed func() F) families.Family {
	schedule := func() (steps []Step) {
		for _, step := range newSchedule() {
			steps = append(steps, Step(step))
		}
		return steps
	}
	return families.Family{Answer: func() (*failure.Failure, bool, error) {
		flawed, err := flawedOf(newFlawed)
		if err != nil {
			return nil, false, err
		}
		steps, finding := checker.Evaluate("schedule", schedule)
		if finding != nil {
			return finding, false, nil
		}
		if len(steps) > maxSteps {
			return &failure.Failure{Kind: failure.Limit, Title: "too many steps", Message: fmt.Sprintf(
				"Your schedule has %d steps, and the limit is %d. It need not spell out a wait: unfinished calls are run on after it.",
				len(steps), maxSteps)}, false, nil
		}
		return flawed.attempt(steps)
	}}
}
