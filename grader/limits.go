package grader

import (
	"time"

	"lockstep/grader/internal/child"
	"lockstep/grader/internal/process"
	"lockstep/internal/job"
)

// childLimits hold at the default effort. Honest work takes a few seconds and under 200 MB.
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
	scaled := func(d time.Duration) time.Duration { return time.Duration(float64(d) * max(1, j.Effort)) }
	config.CPU, config.Wall = scaled(config.CPU), scaled(config.Wall)
	return config
}
