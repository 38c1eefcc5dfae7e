package grader

import (
	"maps"
	"slices"
	"strings"

	"lockstep/grader/report"
	"lockstep/internal/tty"
)

// The most characters that text from a submission may take.
const (
	maxLine    = 300
	maxMessage = 4000
)

// present makes a check fit to be shown: whatever text a student can influence is made printable,
// and a finding that has a line gets the source that it points into.
func (a *Attempt) present(check *report.Check) {
	check.Reason = printable(check.Reason, maxMessage)
	shown := check.Findings()
	if check.Exhibit != nil {
		shown = append(shown, check.Exhibit)
	}
	for _, f := range shown {
		a.sharpen(f)
		if f.Trace == nil && f.Line > 0 {
			f.Trace = &report.Trace{Threads: []string{}, Events: []report.Event{}}
		}
		if f.Trace != nil {
			f.Trace.Sources = a.sources(f)
			cleanTrace(f.Trace)
		}
		for i, spot := range f.Spots {
			f.Spots[i] = report.Spot{Site: report.Site{File: oneLine(spot.File), Line: spot.Line}, Cost: oneLine(spot.Cost), Code: a.code(spot.Site)}
		}
		f.Title, f.File, f.Message = oneLine(f.Title), oneLine(f.File), printable(f.Message, maxMessage)
		f.Replay = printable(f.Replay, len(f.Replay))
	}
}

func (a *Attempt) sources(f *report.Finding) (sources []report.Source) {
	for _, name := range slices.Sorted(maps.Keys(a.program.Saved)) {
		if f.File != name && !slices.ContainsFunc(f.Trace.Events, func(e report.Event) bool { return e.File == name }) {
			continue
		}
		source := report.Source{File: name}
		for line := range strings.Lines(string(a.program.Saved[name])) {
			source.Lines = append(source.Lines, oneLine(strings.TrimSuffix(line, "\n")))
		}
		sources = append(sources, source)
	}
	return sources
}

func (a *Attempt) code(site report.Site) string {
	lines := strings.Split(string(a.program.Saved[site.File]), "\n")
	if site.Line < 1 || site.Line > len(lines) {
		return ""
	}
	return oneLine(strings.TrimSpace(lines[site.Line-1]))
}

func cleanTrace(t *report.Trace) {
	t.Object = oneLine(t.Object)
	for i := range t.Threads {
		t.Threads[i] = oneLine(t.Threads[i])
	}
	for i := range t.Legend {
		t.Legend[i] = oneLine(t.Legend[i])
	}
	for i := range t.Events {
		t.Events[i].Text, t.Events[i].File = oneLine(t.Events[i].Text), oneLine(t.Events[i].File)
		t.Events[i].Caller.File = oneLine(t.Events[i].Caller.File)
	}
}

func oneLine(text string) string { return printable(strings.ReplaceAll(text, "\n", " "), maxLine) }

// printable cuts text to a length, and drops the characters that could steer a terminal.
func printable(text string, length int) string {
	text = tty.Clean(text)
	for i := range text {
		if length--; length < 0 {
			return text[:i] + "…"
		}
	}
	return text
}
