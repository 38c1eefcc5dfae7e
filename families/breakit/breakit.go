// Package breakit is the family of exercises in which the flawed code is given, and the student
// hands in the order of steps that breaks it. The grader follows that schedule on its own copy of
// the code, and judges the run as it would any other.
package breakit

import (
	"fmt"

	"lockstep/checker"
	"lockstep/checker/sched"
	"lockstep/checker/search"
	"lockstep/grader/harness"
	"lockstep/internal/job"
	"lockstep/internal/report"
)

// Step is one entry of a schedule. Do is a call to begin, such as "Push(7)", or the atomic
// operation that the thread makes next.
type Step = struct {
	Thread int
	Do     string
}

// maxSteps is some hundred times what any flaw needs.
const maxSteps = 10_000

// Main grades the schedule that newSchedule makes, on the object that newFlawed makes.
func Main[L ~[]S, S ~Step, F any](newSchedule func() L, newFlawed func() F) {
	schedule := func() (steps []Step) {
		for _, step := range newSchedule() {
			steps = append(steps, Step(step))
		}
		return steps
	}
	harness.Main(harness.Family{Check: func(j job.Job) (report.Check, error) {
		target, err := targetOf(newFlawed)
		if err != nil {
			return report.Check{}, err
		}
		check, err := grade(target, schedule)
		if check.Finding != nil {
			check.Finding.Replay = job.Token{Exercise: j.Exercise.ID, Check: j.Check}.String()
		}
		return check, err
	}})
}

func grade(t target, schedule func() []Step) (report.Check, error) {
	steps, finding := collect(schedule)
	if finding != nil {
		return report.Check{Status: report.Fail, Finding: finding}, nil
	}
	finding, broken, err := t.attempt(steps)
	if broken {
		return report.Check{Status: report.Pass, Schedules: 1, Exhibit: finding}, err
	}
	return report.Check{Status: report.Fail, Schedules: 1, Finding: finding}, err
}

// collect calls the student's New under the scheduler, which rewritten code needs. All chance in
// it falls the same way on every seed.
func collect(schedule func() []Step) (steps []Step, finding *report.Finding) {
	var run sched.Run
	defer run.Close()
	director := &search.Director{Patience: checker.FullPatience}
	switch outcome := run.Execute(sched.Options{Picker: director}, func() { steps = schedule() }); {
	case outcome == sched.Faulted:
		fault := run.Fault()
		return nil, &report.Finding{Kind: fault.Kind, Title: "no schedule", Site: fault.Site, Message: checker.Sentence("New failed: " + fault.Message)}
	case outcome != sched.Finished:
		return nil, &report.Finding{Kind: report.KindLimit, Title: "no schedule", Message: "New does not return. Look for a loop that never ends."}
	case len(steps) > maxSteps:
		return nil, &report.Finding{Kind: report.KindLimit, Title: "too many steps", Message: fmt.Sprintf(
			"Your schedule has %d steps, and the limit is %d. It need not spell out a wait: unfinished calls are run on after it.", len(steps), maxSteps)}
	}
	return steps, nil
}
