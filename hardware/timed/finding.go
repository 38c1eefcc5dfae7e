package timed

import (
	"fmt"
	"runtime"
	"strings"

	"lockstep/internal/job"
	"lockstep/internal/report"
)

func (s Slice) setting() string {
	if s.Threads == 1 {
		return fmt.Sprintf("With one thread on the %s workload", s.Workload.Name)
	}
	return fmt.Sprintf("With %d threads on the %s workload", s.Threads, s.Workload.Name)
}

// panicked must be called while the panicking frames are still on the stack.
func (s Slice) panicked(value any) *report.Finding {
	return &report.Finding{
		Kind: report.KindPanic, Title: "panic under load",
		Message: fmt.Sprintf("%s, the code panicked: %v.", s.setting(), value),
		Site:    innermostStudentLine(),
	}
}

func innermostStudentLine() report.Site {
	callers := make([]uintptr, 64)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	for {
		frame, more := frames.Next()
		if _, file, found := strings.Cut(frame.File, job.SubmissionPrefix); found {
			return report.Site{File: file, Line: frame.Line}
		}
		if !more {
			return report.Site{}
		}
	}
}
