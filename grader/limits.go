package grader

import (
	"errors"
	"fmt"
	"time"

	"lockstep/grader/internal/child"
	"lockstep/grader/internal/process"
	"lockstep/grader/internal/source"
	"lockstep/grader/job"
	"lockstep/grader/report"
)

// childLimits hold at the default effort. Honest work takes a few seconds and under 200 MB.
// Under the scheduler, CPU time counts only since the child last got further: a slow search is no fault.
var childLimits = process.Limits{Memory: 2 << 30, CPU: time.Minute, Wall: 10 * time.Minute}

// configFor says how the child that does a job is run.
func (s *Session) configFor(j job.Job) child.Config {
	config := child.Config{Limits: s.limits, Sandbox: s.sandboxed}
	switch modeOf(j.Check) {
	case rewritten:
		config.Env = []string{"GOMAXPROCS=1"} // only one thread runs at a time
	case raced:
		config.Env = []string{"GORACE=atexit_sleep_ms=0"} // the child goes on, to say which scenario raced
		config.Memory *= 2
		config.Wall /= 5 // running out costs no points here, so nobody need wait as long
	}
	if s.cramped {
		config.Memory, config.Env = s.limits.Memory, append(config.Env, s.limits.CollectInTime())
	}
	scaled := func(d time.Duration) time.Duration { return time.Duration(float64(d) * max(1, j.Effort)) }
	config.CPU, config.Wall = scaled(config.CPU), scaled(config.Wall)
	return config
}

// tooHardToBuild is the finding for work on the source that ran out of memory or CPU time.
func tooHardToBuild(work string, exceeded error, limits process.Limits) error {
	limit := fmt.Sprintf("%.0f seconds of CPU time", limits.CPU.Seconds())
	if errors.Is(exceeded, process.ErrMemory) {
		limit = fmt.Sprintf("%d MB of memory", limits.Memory>>20)
	}
	return &source.Fault{Finding: report.Finding{
		Kind: report.KindLimit, Title: "too hard to build",
		Message: fmt.Sprintf("%s your code ran past the limit of %s. "+
			"Look for a huge constant or array, or for types that are nested many times over.", work, limit),
	}}
}
