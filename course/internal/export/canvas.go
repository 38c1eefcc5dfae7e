package export

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"lockstep/course/internal/config"
	"lockstep/course/internal/roster"
	"lockstep/internal/exercise"
)

// canvasStudent is how an import must begin. "SIS User ID" is read only with "SIS Login ID" after it.
var canvasStudent = []string{"Student", "ID", "SIS User ID", "SIS Login ID", "Section"}

// canvasIgnores matches the headings that Canvas takes for totals of its own.
var canvasIgnores = regexp.MustCompile(`(Current|Final) (Score|Points|Grade)|Override (Score|Grade)`)

// writeCanvas writes the assignments' totals alone, since Canvas makes an assignment of every other
// column, and would count it again. It writes no blank one, which would wipe out a mark or an excuse
// that was entered by hand.
func (g *Grades) writeCanvas(out io.Writer) error {
	students := slices.DeleteFunc(slices.Clone(g.students), func(s student) bool {
		return !slices.ContainsFunc(s.totals, known)
	})
	header, possible := texts(canvasStudent...), texts("    Points Possible", "", "", "", "")
	var columns []int
	var partial []string
	for i, a := range g.assignments {
		blank := unscored(students, i)
		if len(blank) == len(students) {
			continue
		} else if len(blank) > 0 {
			partial = append(partial, fmt.Sprintf("%s (%s)", a.ID, strings.Join(abridge(blank, mostStudents), ", ")))
		}
		if err := g.fitsCanvas(a); err != nil {
			return err
		}
		columns, header, possible = append(columns, i), append(header, text(a.Title)), append(possible, number(a.MaxPoints()))
	}
	switch {
	case len(students) == 0:
		return errors.New("nobody has a total yet, so there is nothing for Canvas; run `lockstep grade` first")
	case len(partial) > 0:
		return fmt.Errorf("nothing was written, since a blank cell would wipe out what Canvas has, and these totals are not known:\n  %s\n"+
			"Export each of these assignments by itself, which leaves those students out, and name the others together", strings.Join(partial, "\n  "))
	}
	t := table{header, possible}
	for _, s := range students {
		// Where no login is known, the email address is the likeliest, and matches nobody else.
		row := texts(cmp.Or(s.Name, s.ID), s.CanvasID, s.number(), cmp.Or(s.Login, s.Email), s.Section)
		for _, i := range columns {
			if s.totals[i].Excusal != nil {
				row = append(row, text("EX"))
			} else {
				row = append(row, score(s.totals[i].Score))
			}
		}
		t = append(t, row)
	}
	return t.writeCSV(out)
}

func unscored(students []student, assignment int) (ids []string) {
	for _, s := range students {
		if !known(s.totals[assignment]) {
			ids = append(ids, s.ID)
		}
	}
	return ids
}

// fitsCanvas refuses other points than Canvas's, which an import does not change. Scaling would
// go wrong in silence once the roster is out of date.
func (g *Grades) fitsCanvas(a config.Assignment) error {
	if canvasIgnores.MatchString(a.Title) || slices.Contains(canvasStudent, a.Title) {
		return fmt.Errorf("a column called %q is skipped by Canvas; give the assignment %s another title in course.toml", a.Title, a.ID)
	}
	for _, theirs := range g.InCanvas {
		if ours := exercise.Round(a.MaxPoints()); theirs.Takes(a.Title) && theirs.Points != ours {
			return fmt.Errorf("nothing was written, since %[1]s is out of %[2]g points, and the roster shows %[3]q in Canvas as out of %[4]g: "+
				"full marks would be imported as %[2]g of %[4]g.\nSet points = %[4]g for %[1]s in course.toml, "+
				"or change the points in Canvas and save its export as the roster again", a.ID, ours, theirs.Heading(), theirs.Points)
		}
	}
	return nil
}

// number is the student's number at the university, if the roster has that.
func (s student) number() string {
	if s.IDSource != roster.FromNumber {
		return ""
	}
	return s.ID
}
