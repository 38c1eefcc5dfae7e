package grader

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/failure"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

func TestAHiddenTestShowsOnlyTheStudentsLines(t *testing.T) {
	e := exercise.Exercise{ID: "mine/log", Promises: []exercise.Promise{{Check: exercise.Tests}}}
	own, hidden := report.Site{File: "mine/log/log.go", Line: 1}, report.Site{File: "mine/log/hidden_test.go", Line: 1}
	for name, tc := range map[string]struct {
		kind  failure.Kind
		site  report.Site
		shown bool
	}{
		"an assertion is the test's, wherever it stands": {failure.Assertion, own, false},
		"so is its panic":                   {failure.Panic, hidden, false},
		"the student's panic is their own":  {failure.Panic, own, true},
		"a deadlock is worded by ourselves": {failure.Deadlock, hidden, true},
	} {
		f := &report.Finding{Kind: tc.kind, Site: tc.site, Message: "want 42", Trace: &report.Trace{
			Threads: []string{"TestLog", "TestLog/42"}, Heap: &report.Heap{}, Legend: []string{"42"},
			Events: []report.Event{{Site: hidden, Text: "42"}, {Text: "42"}, {Site: own, Text: "Load", View: 1}, {Text: "note"}},
		}}
		conceal(f, "TestLog", e)
		assert.Equal(t, tc.shown, f.Message == "want 42", name)
		assert.Equal(t, &report.Trace{Threads: []string{"TestLog", "a subtest"}, Events: []report.Event{{Site: own, Text: "Load"}, {Text: "note"}}}, f.Trace, name)
	}
}
