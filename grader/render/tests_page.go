package render

import (
	"html/template"
	"io"

	"lockstep/grader/report"
	"lockstep/internal/english"
)

// testsPage gives Go tests the outline of a report, with a test in the place of each exercise.
type testsPage struct {
	Version   string
	Exercises []testSection
}

type testSection struct {
	report.Test
	ID, Extent string
	Remarks    []string
}

// TestsHTML is [HTML] for Go tests.
func TestsHTML(w io.Writer, r report.Tests, version, replayCommand string) error {
	page, err := parsePage(replayCommand, nil)
	if err != nil {
		return err
	}
	page, err = page.Funcs(template.FuncMap{
		"total":         func(testsPage) string { return testTally(r) },
		"tally":         func(testsPage) string { return english.Count(len(r.Tests), "test") },
		"caveats":       func(testsPage) []string { return nil },
		"exerciseScore": func(testSection) string { return "" },
	}).Parse(`{{define "exercise"}}{{template "test" .}}{{end}}`)
	if err != nil {
		return err
	}
	content := testsPage{Version: version}
	for _, test := range r.Tests {
		section := testSection{Test: test, ID: testName(test), Remarks: testRemarks(test)}
		if test.Status == report.Pass {
			section.Extent = english.Count(test.Schedules, "schedule")
		}
		content.Exercises = append(content.Exercises, section)
	}
	return page.Execute(w, content)
}
