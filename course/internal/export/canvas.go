package export

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"

	"lockstep/course/internal/roster"
)

// canvasStudent is how an import must begin. "SIS User ID" is read only with "SIS Login ID" after it.
var canvasStudent = []string{"Student", "ID", "SIS User ID", "SIS Login ID", "Section"}

// canvasIgnores matches the headings that Canvas takes for totals of its own.
var canvasIgnores = regexp.MustCompile(`(Current|Final) (Score|Points|Grade)|Override (Score|Grade)`)

// writeCanvas writes totals alone, since Canvas makes an assignment of every other column.
func (g *Grades) writeCanvas(out io.Writer) error {
	header, possible := texts(canvasStudent...), texts("    Points Possible", "", "", "", "")
	for _, a := range g.assignments {
		if canvasIgnores.MatchString(a.Title) || slices.Contains(canvasStudent, a.Title) {
			return fmt.Errorf("a column called %q is skipped by Canvas; give the assignment %s another title in course.toml", a.Title, a.ID)
		}
		header, possible = append(header, text(a.Title)), append(possible, number(a.MaxPoints()))
	}
	t := table{header, possible}
	for _, s := range g.students {
		// Where no login is known, the email address is the likeliest, and matches nobody else.
		row := texts(cmp.Or(s.Name, s.ID), s.CanvasID, s.number(), cmp.Or(s.Login, s.Email), s.Section)
		for _, a := range s.totals {
			row = append(row, score(a.Score))
		}
		t = append(t, row)
	}
	return t.writeCSV(out)
}

// number is the student's number at the university, if the roster has that.
func (s student) number() string {
	if s.IDSource != roster.FromNumber {
		return ""
	}
	return s.ID
}
