package render

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"lockstep/grader/report"
	"lockstep/internal/english"
)

// Test writes the result of one Go test.
func (t Terminal) Test(w io.Writer, test report.Test) error {
	p := &printer{Terminal: t}
	p.test(test, screenful)
	return p.writeTo(w)
}

// ReplayedTest writes how a replayed run of a Go test ended. Its trace is shown in full.
func (t Terminal) ReplayedTest(w io.Writer, test report.Test) error {
	p := &printer{Terminal: t}
	if test.Status == report.Pass {
		p.status(test.Status)
		p.prose(plain, testName(test)+": this run no longer fails. Others may: run the test again.")
	} else {
		p.test(test, everyRow)
	}
	return p.writeTo(w)
}

// TestTally writes the line that ends a run of Go tests.
func (t Terminal) TestTally(w io.Writer, r report.Tests) error {
	p := &printer{Terminal: t}
	p.prose(bold, testTally(r))
	return p.writeTo(w)
}

func (p *printer) test(test report.Test, maxRows int) {
	if test.Finding != nil {
		p.finding(testName(test), test.Finding, maxRows)
		p.newline()
		return
	}
	p.status(test.Status)
	p.put(bold, testName(test))
	if test.Status == report.Pass {
		p.put(faint, "  "+english.Count(test.Schedules, "schedule"))
	}
	p.newline()
	for _, remark := range testRemarks(test) {
		p.tab(margin)
		p.prose(plain, remark)
	}
}

func testName(test report.Test) string { return join(" ", test.Package, test.Name) }

func testRemarks(test report.Test) []string {
	if reason := join(": ", place(test.Site), test.Reason); reason != "" {
		return append([]string{reason}, test.Notes...)
	}
	return test.Notes
}

func testTally(r report.Tests) string {
	counts := map[report.Status]int{}
	for _, test := range r.Tests {
		counts[test.Status]++
	}
	words := map[report.Status]string{report.Pass: "passed", report.Fail: "failed", report.Skip: "skipped", report.Error: "could not be run"}
	var parts []string
	for _, status := range []report.Status{report.Pass, report.Fail, report.Skip, report.Error} {
		if counts[status] > 0 {
			parts = append(parts, fmt.Sprint(counts[status], " ", words[status]))
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "No tests to run")
}
