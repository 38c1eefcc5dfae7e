package render

import (
	"strings"

	"lockstep/grader/report"
)

// Annotation is a finding as a note on a line. Its texts are plain, not Markdown.
type Annotation struct {
	report.Site // empty if the finding has no line
	Title       string
	Message     string
}

// Annotations lists the findings of r. The first of each exercise come first, since GitHub shows
// only so many.
func Annotations(r report.Report) []Annotation {
	var first, further []Annotation
	for _, e := range r.Exercises {
		for i, f := range findings(e) {
			a := Annotation{
				Site:    report.Site{File: harmless(f.File), Line: f.Line},
				Title:   harmless(e.ID + ": " + title(f)),
				Message: strings.Join(wrap(f.Message, len(f.Message)), "\n"),
			}
			if i == 0 {
				first = append(first, a)
			} else {
				further = append(further, a)
			}
		}
	}
	return append(first, further...)
}
