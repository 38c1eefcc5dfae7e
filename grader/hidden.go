package grader

import (
	"slices"
	"strings"

	"lockstep/checker/failure"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// conceal leaves of a hidden test's finding what happened in the student's own lines. The test's words,
// steps, subtests and memory would give away its cases, and what it expects of them.
func conceal(f *report.Finding, test string, e exercise.Exercise) {
	if f.Kind == failure.Assertion || e.Hides(f.File) && (f.Kind == failure.Panic || f.Kind == failure.Rule) {
		f.Message = "This test is hidden, so its message is left out. Your instructor can see it in a replay."
	}
	if f.Trace == nil {
		return
	}
	f.Trace.Heap, f.Trace.Legend = nil, nil
	for i, name := range f.Trace.Threads {
		if strings.HasPrefix(name, test+"/") {
			f.Trace.Threads[i] = "a subtest"
		}
	}
	shown := true // a row without a line belongs to the one before it
	f.Trace.Events = slices.DeleteFunc(f.Trace.Events, func(event failure.Event) bool {
		if event.File != "" {
			shown = !e.Hides(event.File)
		}
		return !shown
	})
	for i := range f.Trace.Events {
		f.Trace.Events[i].View = 0
	}
	if len(f.Trace.Events) == 0 {
		f.Trace = nil
	}
}
