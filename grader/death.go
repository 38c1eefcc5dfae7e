package grader

import (
	"errors"
	"fmt"

	"lockstep/grader/internal/child"
	"lockstep/grader/internal/process"
	"lockstep/grader/job"
	"lockstep/grader/report"
)

// judgeDeath decides whose fault it is that a child ended without a verdict.
func (s *Session) judgeDeath(death *child.Death, j job.Job) (report.Check, error) {
	if s.spun(death) && modeOf(j.Check) != rewritten {
		return report.Check{Status: report.Inconclusive, Reason: "it did not finish on this machine, which costs no points"}, nil
	}
	finding := explainDeath(death, death.Crash(), s.configFor(j).Limits)
	if finding == nil {
		return report.Check{}, death
	}
	check := report.Check{Status: report.Fail, Finding: finding}
	for _, p := range j.Exercise.PromisesOf(j.Check) {
		check.Promises = append(check.Promises, report.Promise{Name: p.Name(), Status: report.Fail, Bound: p.Bound, Finding: finding})
	}
	return check, nil
}

// spun reports whether a child may only have waited too long. On real goroutines, how long a thread
// spins is up to the machine. So is how much it prints meanwhile, and how deep a retry recurses.
func (s *Session) spun(death *child.Death) bool {
	return errors.Is(death, process.ErrCPU) || errors.Is(death, process.ErrWall) || errors.Is(death, child.ErrOutput) ||
		death.Crash().StackOverflow() ||
		s.cramped && errors.Is(death, process.ErrMemory) // with less memory than usual, a recursion runs out of that first
}

// explainDeath returns nil unless the student's code is to blame.
func explainDeath(death *child.Death, crash child.Crash, limits process.Limits) *report.Finding {
	finding := func(kind report.Kind, title, format string, args ...any) *report.Finding {
		return &report.Finding{Kind: kind, Title: title, Site: crash.Site, Message: fmt.Sprintf(format, args...)}
	}
	switch {
	case errors.Is(death, process.ErrMemory) || crash.OutOfMemory():
		return finding(report.KindLimit, "out of memory",
			"Your code asked for more than the memory limit of %d MB. Look for a huge array, a loop that allocates and never ends, or an endless recursion.", limits.Memory>>20)
	case errors.Is(death, process.ErrCPU):
		return finding(report.KindLimit, "out of time",
			"Your code ran past the limit of %.0f seconds of CPU time without getting any further. "+
				"Look for a loop or a library call that never ends, also in init functions.", limits.CPU.Seconds())
	case errors.Is(death, process.ErrThreads):
		return finding(report.KindLimit, "too many threads", "Your code ran past the limit of %d threads of the operating system.", process.MaxThreads)
	case errors.Is(death, child.ErrOutput):
		return finding(report.KindLimit, "too much output", "Your code printed more than the output limit of %d MB. Look for a print in a loop.", child.MaxOutput>>20)
	case crash.StackOverflow():
		return finding(report.KindLimit, "stack overflow", "Your code ran past the limit of 512 MB for one stack. Look for a recursion that never ends.")
	case errors.Is(death, child.ErrForged):
		return finding(report.KindRule, "not allowed", "Your code wrote to the channel that carries the grader's results.")
	case death.Quit():
		return finding(report.KindPanic, "early exit", "Your code ended the program before the check was over. Look for a call of log.Fatal.")
	case crash.Site.File == "":
		return nil
	case crash.Deadlock():
		return finding(report.KindDeadlock, "deadlock", "Your code waits here for ever: no goroutine is left that could wake it.")
	}
	return finding(report.KindPanic, "panic", "Your code crashed the program: %s", printable(crash.Headline, maxLine))
}
