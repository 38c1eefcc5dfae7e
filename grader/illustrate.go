package grader

import (
	"io/fs"
	"slices"
	"strings"

	"lockstep/grader/report"
)

// Illustrate makes the finding of a Go test fit to be shown, with the files of its module that it points into.
func Illustrate(f *report.Finding, module fs.FS) {
	f.Title, f.File, f.Message = oneLine(f.Title), oneLine(f.File), printable(f.Message, maxMessage)
	if f.Trace == nil && f.Line == 0 {
		return
	} else if f.Trace == nil {
		f.Trace = &report.Trace{Threads: []string{}, Events: []report.Event{}}
	}
	cleanTrace(f.Trace)
	names := []string{f.File}
	for _, e := range f.Trace.Events {
		names = append(names, e.File)
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if text, err := fs.ReadFile(module, name); err == nil { // a dependency's is not there
			source := report.Source{File: name}
			for line := range strings.Lines(string(text)) {
				source.Lines = append(source.Lines, oneLine(strings.TrimSuffix(line, "\n")))
			}
			f.Trace.Sources = append(f.Trace.Sources, source)
		}
	}
}
