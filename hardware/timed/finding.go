package timed

import (
	"fmt"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

func (s Slice) setting() string {
	if s.Threads == 1 {
		return fmt.Sprintf("With one thread on the %s workload", s.Workload.Name)
	}
	return fmt.Sprintf("With %d threads on the %s workload", s.Threads, s.Workload.Name)
}

// panicked must be called while the panicking frames are still on the stack.
func (s Slice) panicked(value any) *failure.Failure {
	return &failure.Failure{
		Kind: failure.Panic, Title: "panic under load",
		Message: fmt.Sprintf("%s, the code panicked: %v.", s.setting(), value),
		Site:    sched.Here(),
	}
}
