// Package harness is the main loop of a child: jobs in, verdicts out.
package harness

import (
	"fmt"
	"os"
	"runtime/debug"
	"time"

	"lockstep/internal/job"
)

// Main serves jobs until standard input closes. [Connect] must have been called.
func Main(family Family) {
	defer func() {
		if value := recover(); value != nil {
			panic(value)
		}
		os.Exit(1) // the student's code has called runtime.Goexit
	}()
	for j := range parent.jobs {
		parent.send(serve(family, j, func(fraction float64) { parent.send(job.Reply{Fraction: fraction}) }))
	}
}

func serve(family Family, j job.Job, progress func(float64)) (reply job.Reply) {
	defer func() {
		// The engines catch the student's panics, so this one is ours.
		if value := recover(); value != nil {
			reply = job.Reply{Error: fmt.Sprintf("the %s check crashed: %v\n%s", j.Check, value, debug.Stack())}
		}
	}()
	if j.Timing != nil {
		return serveTiming(family, j)
	}
	if j.Model != nil {
		return serveModel(family, j, progress)
	}
	began := time.Now()
	check, err := runCheck(family, j, progress)
	if err != nil {
		return job.Reply{Error: err.Error()}
	}
	check.Name, check.Seconds = j.Check, time.Since(began).Round(time.Millisecond).Seconds()
	return job.Reply{Check: &check}
}
