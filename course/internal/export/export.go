// Package export writes a class's grades for spreadsheets, scripts, Canvas and Moodle, its source
// for plagiarism checkers, and feedback for its students. A score that is not known is blank or left out, never 0.
package export

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/scoring"
	"lockstep/internal/tty"
)

// Format names a kind of export.
type Format string

// The formats. All but Sources and Feedback are one file.
const (
	CSV      Format = "csv"
	XLSX     Format = "xlsx"
	JSON     Format = "json"
	Canvas   Format = "canvas"
	Moodle   Format = "moodle"
	Sources  Format = "sources"
	Feedback Format = "feedback"
)

// Formats lists every format.
func Formats() []Format { return []Format{CSV, XLSX, JSON, Canvas, Moodle, Sources, Feedback} }

// Grades is the standing of the students on a roster, at one moment.
type Grades struct {
	// InCanvas is what the roster shows of the assignments in Canvas, for that format to be held to.
	InCanvas []roster.CanvasAssignment

	course      *config.Course
	assignments []config.Assignment
	students    []student
	revision    int64 // of the ledger
	changes     []string
}

type student struct {
	roster.Student
	term   scoring.Term
	totals []*scoring.Assignment // one for each of the assignments
}

// Gather works out the grades of some of a course's assignments.
func Gather(ctx context.Context, book *gradebook.Book, course *config.Course, students []roster.Student, assignments []config.Assignment) (*Grades, error) {
	g := &Grades{course: course, assignments: assignments, students: make([]student, len(students))}
	return g, book.View(ctx, func(ledger *gradebook.Ledger) error {
		calculator := scoring.New(course, ledger)
		g.revision = ledger.Revision()
		for i, s := range students {
			term := calculator.Term(s.ID)
			g.students[i].Student, g.students[i].term = s, term
			g.noteChanges(s, term)
			for _, a := range assignments {
				g.students[i].totals = append(g.students[i].totals, term.Assignment(a.ID))
			}
		}
		return nil
	})
}

// whole reports whether every assignment was gathered, and so the term's total belongs with them.
func (g *Grades) whole() bool { return len(g.assignments) == len(g.course.Assignments) }

func (g *Grades) hasTeams(assignment int) bool {
	return slices.ContainsFunc(g.students, func(s student) bool { return s.totals[assignment].Team != "" })
}

// known reports whether a total is a score or an excusal.
func known(a *scoring.Assignment) bool { return a.Score != nil || a.Excusal != nil }

// Write writes the grades in a format that is one file.
func (g *Grades) Write(out io.Writer, format Format) error {
	switch format {
	case CSV:
		return g.overview(true).writeCSV(out)
	case XLSX:
		return writeWorkbook(out, g.sheets()...)
	case JSON:
		return g.writeJSON(out)
	case Canvas:
		return g.writeCanvas(out)
	case Moodle:
		return g.writeMoodle(out)
	}
	return fmt.Errorf("the format %q is not one file", format)
}

// Count says how many totals there are, how many are blank, and how many others may still change.
func (g *Grades) Count() (all, blank, open int) {
	for _, s := range g.students {
		for _, a := range s.totals {
			if all++; !known(a) {
				blank++
			} else if !a.Final() {
				open++
			}
		}
	}
	return all, blank, open
}

// Inconclusive has a line for each score that holds points for a benchmark whose tries are over.
func (g *Grades) Inconclusive() (lines []string) {
	for _, s := range g.students {
		for _, a := range s.totals {
			for i := range a.Work {
				if e := &a.Work[i]; a.Inconclusive(e) {
					lines = append(lines, tty.Line(label(s.Student)+": "+e.ID))
				}
			}
		}
	}
	return lines
}

// Outdated has a line for each mark that was given before the newest work came.
func (g *Grades) Outdated() (lines []string) {
	for _, s := range g.students {
		for _, a := range s.totals {
			for _, item := range a.Items {
				if item.Outdated && a.Excusal == nil && a.Override == nil {
					lines = append(lines, tty.Line(label(s.Student)+": "+a.ID+", "+item.Name))
				}
			}
		}
	}
	return abridge(lines, mostReasons)
}

// How much of a refusal is spelled out.
const (
	mostReasons  = 20
	mostStudents = 8
)

// CheckFinal gives an error that lists, by cause, the totals that could still change.
func (g *Grades) CheckFinal() error {
	var reasons, advice []string
	affected := map[string][]string{}
	for i, set := range g.assignments {
		if slices.ContainsFunc(g.students, func(s student) bool { return s.totals[i].AwaitsMarks() }) {
			advice = append(advice, fmt.Sprintf("Give the marks with `lockstep mark`; `lockstep mark %s --sheet marks.xlsx` writes a sheet to fill in.\n", set.ID))
		}
		for _, s := range g.students {
			a := s.totals[i]
			for _, doubt := range a.Doubts {
				reason := a.ID + ": " + tty.Line(forStaff(a, doubt))
				if affected[reason] == nil {
					reasons = append(reasons, reason)
				}
				affected[reason] = append(affected[reason], s.ID)
			}
		}
	}
	if len(reasons) == 0 {
		return nil
	}
	for i, reason := range reasons {
		reasons[i] = fmt.Sprintf("%s (%s)", reason, strings.Join(abridge(affected[reason], mostStudents), ", "))
	}
	return fmt.Errorf("the grades are not final, so nothing was written:\n  %s\n%s"+
		"Run `lockstep grade`, see `lockstep unread`, settle a total with `lockstep override`, or name only the assignments that are over",
		strings.Join(abridge(reasons, mostReasons), "\n  "), strings.Join(advice, ""))
}

// forStaff names the entry behind a doubt, which a student's own statement leaves out.
func forStaff(a *scoring.Assignment, doubt string) string {
	for _, u := range a.Holding() {
		if u.Student == "" && u.Summary() == doubt {
			return u.Name + ": " + doubt
		}
	}
	return doubt
}

func abridge(items []string, most int) []string {
	if len(items) <= most+1 {
		return items
	}
	return append(slices.Clip(items[:most]), fmt.Sprintf("and %d more", len(items)-most))
}
