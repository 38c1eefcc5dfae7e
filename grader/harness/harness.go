// Package harness is the main loop of a child: jobs in, verdicts out.
package harness

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"time"

	"lockstep/checker"
	"lockstep/families"
	"lockstep/hardware/cost"

	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// A search keeps little and discards much, so the collector would be at work most of the time. A block
// that is never touched makes it wait for as much more garbage. Unlike GOGC, it does not multiply a large heap.
const ballastBytes = 16 << 20

var serveTiming func(families.Family, job.Job) job.Reply

// Main serves jobs until standard input closes. [Connect] must have been called. bind joins the
// solution to its family, afresh for each job. timer serves the jobs of bench, in a child that gets any.
func Main(bind func() families.Family, timer func(families.Family, job.Job) job.Reply) {
	serveTiming = timer
	defer func() {
		if value := recover(); value != nil {
			panic(value)
		}
		os.Exit(1) // the student's code has called runtime.Goexit
	}()
	for j := range parent.jobs {
		parent.send(serve(bind, j, func(fraction float64) { parent.send(job.Reply{Fraction: fraction}) }))
	}
}

func serve(bind func() families.Family, j job.Job, progress func(float64)) (reply job.Reply) {
	defer func() {
		// The engines catch the student's panics, so this one is ours or the family's.
		if value := recover(); value != nil {
			reply = job.Reply{Error: fmt.Sprintf("the %s check crashed: %v\n%s", j.Check, value, debug.Stack())}
		}
	}()
	if j.Check != exercise.Stress && j.Check != exercise.Bench {
		defer parent.sendPulses()()
		defer runtime.KeepAlive(make([]byte, ballastBytes))
	}
	checker.ShowInTraces(checker.Detail{Prints: j.Replay != "", Unfolded: j.Unfold})
	began, options := time.Now(), checker.Options{
		Seed: j.Seed, Effort: j.Effort, Hints: checker.Hints(j.Hints), Progress: progress, Narrow: j.Focus != job.Focus{}, Unjudged: j.Focus.Unjudged,
	}
	switch family, err := bind().Under(j.Exercise.Options); {
	case err != nil:
		return job.Reply{Error: fmt.Sprintf("assignments/%s/exercise.toml: %v", j.Exercise.ID, err)}
	case j.Timing != nil:
		return serveTiming(family, j)
	case j.Model != nil:
		rows, err := cost.Figures(family.Target, family.Workloads, *j.Model, options)
		if err != nil {
			return job.Reply{Error: err.Error()}
		}
		return job.Reply{Model: append([]report.Modelled{}, rows...)}
	default:
		check, err := checking{family, j}.run(options)
		if err != nil {
			return job.Reply{Error: err.Error()}
		}
		check.Name, check.Seconds = j.Check, time.Since(began).Round(time.Millisecond).Seconds()
		return job.Reply{Check: &check}
	}
}
