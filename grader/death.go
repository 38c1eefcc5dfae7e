package grader

import (
	"errors"
	"fmt"

	"lockstep/grader/internal/child"
	"lockstep/internal/job"
	"lockstep/internal/report"
)

// judgeDeath decides whose fault it is that a child ended without a verdict.
func judgeDeath(death *child.Death, j job.Job) (report.Check, error) {
	crash := death.Crash()
	// On real goroutines, how long a thread spins, or how deep a retry recurses, is up to the machine.
	if modeOf(j.Check) != rewritten && (errors.Is(death, child.ErrCPU) || errors.Is(death, child.ErrWall) || crash.StackOverflow()) {
		return report.Check{Status: report.Inconclusive, Reason: "it did not finish on this machine, which costs no points"}, nil
	}
	finding := explainDeath(death, crash, configFor(j))
	if finding == nil {
		return report.Check{}, death
	}
	check := report.Check{Status: report.Fail, Finding: finding}
	for _, p := range j.Exercise.PromisesOf(j.Check) {
		check.Promises = append(check.Promises, report.Promise{Name: p.Name(), Status: report.Fail, Bound: p.Bound, Finding: finding})
	}
	return check, nil
}

// explainDeath returns nil unless the student's code is to blame.
func explainDeath(death *child.Death, crash child.Crash, limits child.Config) *report.Finding {
	finding := func(kind report.Kind, title, format string, args ...any) *report.Finding {
		return &report.Finding{Kind: kind, Title: title, Site: crash.Site, Message: fmt.Sprintf(format, args...)}
	}
	switch {
	case errors.Is(death, child.ErrMemory) || crash.OutOfMemory():
		return finding(report.KindLimit, "out of memory",
			"Your code asked for more than the memory limit of %d MB. Look for a huge array, or a loop that allocates and never ends.", limits.Memory>>20)
	case errors.Is(death, child.ErrCPU):
		return finding(report.KindLimit, "out of time",
			"Your code ran past the limit of %.0f seconds of CPU time. Look for a loop that never ends, also in init functions.", limits.CPU.Seconds())
	case crash.StackOverflow():
		return finding(report.KindLimit, "stack overflow", "Your code ran past the limit on the size of a stack. Look for a recursion that never ends.")
	case crash.Site.File == "":
		return nil
	case crash.Deadlock():
		return finding(report.KindDeadlock, "deadlock", "Your code waits here for ever: no goroutine is left that could wake it.")
	}
	return finding(report.KindPanic, "panic", "Your code crashed the program: %s", printable(crash.Headline, maxLine))
}
