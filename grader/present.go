package grader

import (
	"slices"
	"strings"
	"unicode"

	"lockstep/internal/report"
)

// The most characters that text from a submission may take.
const (
	maxLine    = 300
	maxMessage = 4000
)

// present makes a check fit to be shown: whatever text a student can influence is made printable,
// and traces get the source that they point into.
func (a *Attempt) present(check *report.Check) {
	check.Reason = printable(check.Reason, maxMessage)
	for _, f := range check.Findings() {
		if f.Trace == nil && f.Line > 0 && a.program != nil {
			f.Trace = &report.Trace{Threads: []string{}, Events: []report.Event{}}
		}
		if f.Trace != nil {
			f.Trace.Sources = a.sources(f)
			cleanTrace(f.Trace)
		}
		f.Title, f.File, f.Message = oneLine(f.Title), oneLine(f.File), printable(f.Message, maxMessage)
		f.Replay = printable(f.Replay, len(f.Replay))
	}
}

func (a *Attempt) sources(f *report.Finding) (sources []report.Source) {
	for _, pkg := range a.program.Packages {
		for _, file := range pkg.Files {
			if f.File != file.Path && !slices.ContainsFunc(f.Trace.Events, func(e report.Event) bool { return e.File == file.Path }) {
				continue
			}
			source := report.Source{File: file.Path}
			for line := range strings.Lines(string(file.Saved)) {
				source.Lines = append(source.Lines, printable(strings.TrimSuffix(line, "\n"), maxLine))
			}
			sources = append(sources, source)
		}
	}
	return sources
}

func cleanTrace(t *report.Trace) {
	t.Object = oneLine(t.Object)
	for i := range t.Threads {
		t.Threads[i] = oneLine(t.Threads[i])
	}
	for i := range t.Events {
		t.Events[i].Text, t.Events[i].File = oneLine(t.Events[i].Text), oneLine(t.Events[i].File)
	}
}

func oneLine(text string) string { return printable(strings.ReplaceAll(text, "\n", " "), maxLine) }

// printable cuts text to a length, and drops the characters that could steer a terminal.
func printable(text string, length int) string {
	var kept strings.Builder
	for _, r := range text {
		if !unicode.IsGraphic(r) && r != '\n' && r != '\t' {
			continue
		}
		if length--; length < 0 {
			return kept.String() + "…"
		}
		kept.WriteRune(r)
	}
	return kept.String()
}
