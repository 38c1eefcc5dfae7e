package dashboard

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/gradebook"
	"lockstep/grader/report"
)

// finding is what the failures of different students can have in common.
type finding struct{ Method, Check, Title string }

func failed(r *gradebook.Report) bool {
	return slices.ContainsFunc(r.Verdict.Checks, func(c report.Check) bool { return len(c.Findings()) > 0 })
}

// eachFailure gives the findings of each student who has some in an exercise. A ledger has only their
// titles, and the method at fault takes the whole report, so each is read once and remembered. Those
// that the deadline leaves no time for are counted.
func (d *dashboard) eachFailure(ctx context.Context, rows []*row, of column, deadline time.Time, visit func(*row, []finding)) (unread int, err error) {
	for _, r := range rows {
		failure := r.cells[of.index].failure
		if failure == nil {
			continue
		}
		findings, known := d.findings.Load(failure.ID)
		if !known && time.Now().After(deadline) {
			unread++
			continue
		} else if !known {
			if findings, err = d.findingsOf(ctx, failure); err != nil {
				return 0, err
			}
			d.findings.Store(failure.ID, findings)
		}
		visit(r, findings.([]finding))
	}
	return unread, nil
}

// findingsOf lists each finding of a report once.
func (d *dashboard) findingsOf(ctx context.Context, r *gradebook.Report) (findings []finding, _ error) {
	checks, err := d.Book.Checks(ctx, r.Task())
	if err != nil {
		return nil, err
	}
	for _, check := range checks {
		for _, f := range check.Findings() {
			lines, err := d.fileOf(ctx, r, f)
			if err != nil {
				return nil, err
			}
			if found := (finding{methodAtFault(f, lines), string(check.Name), cmp.Or(f.Title, string(f.Kind))}); !slices.Contains(findings, found) {
				findings = append(findings, found)
			}
		}
	}
	return findings, nil
}

// fileOf gives the lines of the file that a finding points into, if any.
func (d *dashboard) fileOf(ctx context.Context, r *gradebook.Report, f *report.Finding) ([]string, error) {
	if f.File == "" {
		return nil, nil
	}
	if f.Trace != nil {
		if i := slices.IndexFunc(f.Trace.Sources, func(s report.Source) bool { return s.File == f.File }); i >= 0 {
			return f.Trace.Sources[i].Lines, nil
		}
	}
	source, err := d.Book.Source(ctx, r.Source)
	return linesOf(source.Files[f.File]), err
}

var (
	// declaration needs no file that compiles. Its group is empty for all but a function.
	declaration = regexp.MustCompile(`^(?:func\s*(?:\([^)]*\)\s*)?([\pL_][\pL\pN_]*)|(?:type|var|const|import)\b)`)
	callee      = regexp.MustCompile(`([\pL_][\pL\pN_]*)\(`)
)

// methodAtFault names the method that holds a finding's line. Students name their helpers as they
// like, so for a line in what the trace never calls, or no line, it prefers the call that is blamed.
func methodAtFault(f *report.Finding, lines []string) string {
	var function string
	for _, text := range slices.Backward(lines[:min(max(f.Line, 0), len(lines))]) {
		if match := declaration.FindStringSubmatch(text); match != nil {
			function = match[1]
			break
		}
	}
	if f.Trace == nil || strings.HasPrefix(f.Trace.Object, function+"(") {
		return function
	}
	var atLine, blamed string
	running := map[int]string{}
	for _, e := range f.Trace.Events {
		if match := callee.FindStringSubmatch(e.Text); e.Kind == report.EventCall && match != nil {
			if running[e.Thread] = match[1]; match[1] == function {
				return function
			}
		}
		if e.Blamed || e.Impossible {
			blamed = running[e.Thread]
		}
		if f.Line > 0 && e.Site == f.Site && (e.Blamed || atLine == "") {
			atLine = running[e.Thread]
		}
	}
	return cmp.Or(atLine, blamed, function)
}
