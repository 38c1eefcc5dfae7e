package export

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/marksheet"
	"lockstep/course/internal/scoring"
)

// overview has a row for each student, with the totals first and then, if wanted, their parts.
// The term's total comes last, so that it moves no column.
func (g *Grades) overview(detailed bool) table {
	header := texts("student", "name", "email", "github")
	var parts []cell
	teams := make([]bool, len(g.assignments))
	for i, a := range g.assignments {
		header = append(header, text(a.ID))
		for _, e := range a.Exercises {
			parts = append(parts, text(e.ID))
		}
		for _, item := range a.Manual {
			parts = append(parts, text(a.ID+": "+item.Name))
		}
		parts = append(parts, texts(a.ID+" status", a.ID+" days late", a.ID+" slip days", a.ID+" notes")...)
		if teams[i] = g.hasTeams(i); teams[i] {
			parts = append(parts, text(a.ID+" team"))
		}
	}
	if detailed {
		header = append(header, parts...)
	}
	if g.whole() {
		header = append(header, texts("term %", "term % so far")...)
	}
	t := table{header}
	for _, s := range g.students {
		row := append(make([]cell, 0, len(header)), texts(s.ID, s.Name, s.Email, s.GitHub)...)
		for _, a := range s.totals {
			row = append(row, score(a.Score))
		}
		for i, a := range s.totals {
			if detailed {
				row = append(row, details(a, teams[i])...)
			}
		}
		if g.whole() {
			row = append(row, score(s.term.Total.Percent), score(s.term.Total.SoFar))
		}
		t = append(t, row)
	}
	return t
}

func details(a *scoring.Assignment, withTeam bool) (cells []cell) {
	for _, e := range a.Work {
		cells = append(cells, score(e.Score))
	}
	for _, item := range a.Items {
		cells = append(cells, score(item.Score))
	}
	if cells = append(cells, text(string(a.Status)), unlessZero(daysLate(a)), unlessZero(a.SlipDays), text(notes(a))); withTeam {
		cells = append(cells, text(a.Team))
	}
	return cells
}

// byAssignment has a row for each total, with the decisions and doubts behind it.
func (g *Grades) byAssignment() table {
	t := table{texts("student", "name", "assignment", "score", "max score", "status", "deadline", "days late", "slip days", "notes", "weight", "team")}
	for _, s := range g.students {
		for _, a := range s.totals {
			t = append(t, append(texts(s.ID, s.Name, a.ID), score(a.Score), number(a.MaxScore), text(string(a.Status)),
				g.time(a.Deadline), unlessZero(daysLate(a)), unlessZero(a.SlipDays), text(notes(a)), number(a.Weighs()), text(a.Team)))
		}
	}
	return t
}

// byItem has a row for each manual item of each student, with the mark in force.
func (g *Grades) byItem() table {
	t := table{texts("student", "name", "assignment", "item", "score", "max score", "status", "marked by", "marked at", "deductions", "comment")}
	for _, s := range g.students {
		for _, a := range s.totals {
			for _, item := range a.Items {
				row := append(texts(s.ID, s.Name, a.ID, item.Name), score(item.Score), number(item.Points), text(string(item.Status)))
				if m := item.Mark; m != nil {
					row = append(row, text(m.Who), g.time(m.At), text(marksheet.List(m.Deductions)), text(m.Comment))
				}
				t = append(t, row)
			}
		}
	}
	return t
}

// byExercise has a row for each exercise of each student, with the submission that counts.
func (g *Grades) byExercise() table {
	t := table{texts("student", "name", "assignment", "exercise", "score", "max score", "status",
		"earned", "days late", "penalty %", "handed in", "commit", "source", "version")}
	for _, s := range g.students {
		for _, a := range s.totals {
			for _, e := range a.Work {
				row := append(texts(s.ID, s.Name, a.ID, e.ID), score(e.Score), number(e.MaxScore), text(string(e.Status)))
				if c := counted(e); c != nil {
					row = append(row, number(c.Earned), unlessZero(c.DaysLate), unlessZero(c.Penalty), g.time(c.Since),
						text(c.Commit), text(c.Source), text(c.Report.Basis.Version))
				}
				t = append(t, row)
			}
		}
	}
	return t
}

func (g *Grades) time(t time.Time) cell {
	if t.IsZero() {
		return cell{}
	}
	return text(g.course.Format(t))
}

// counted gives the submission behind an exercise's score, or nil if there is none yet.
func counted(e scoring.Exercise) *scoring.Submission {
	if e.Score == nil {
		return nil
	}
	return e.Counted
}

// daysLate is that of the latest work that counts.
func daysLate(a *scoring.Assignment) (days int) {
	for _, e := range a.Work {
		if c := counted(e); c != nil {
			days = max(days, c.DaysLate)
		}
	}
	return days
}

// extension gives the decision behind a's. A team mate's comes without its reason.
func extension(a *scoring.Assignment) gradebook.Decision {
	d := a.Extension.Decision
	d.Why = cmp.Or(d.Why, "for the team mate "+a.Extension.Student)
	return d
}

// notes are for the staff: who decided what, which points rest on no verdict, and why the total may still change.
func notes(a *scoring.Assignment) string {
	var decisions, inconclusive []string
	note := func(what string, d gradebook.Decision) { decisions = append(decisions, what+" by "+d.Who+": "+d.Why) }
	if a.Extension != nil {
		note("extended", extension(a))
	}
	if a.Override != nil {
		note("overridden", a.Override.Decision)
	}
	if a.Excusal != nil {
		note("excused", a.Excusal.Decision)
	}
	for _, item := range a.Items {
		if item.Outdated {
			decisions = append(decisions, item.Name+" marked by "+item.Mark.Who+", before the newest work")
		} else if item.Mark != nil {
			decisions = append(decisions, item.Name+" marked by "+item.Mark.Who)
		}
	}
	if a.Dropped {
		decisions = append(decisions, "dropped from the term's total")
	}
	for _, e := range a.Work {
		if e.Override != nil {
			note(e.ID+" overridden", e.Override.Decision)
		} else if a.Inconclusive(&e) {
			inconclusive = append(inconclusive, e.ID+": "+scoring.InconclusiveNote)
		}
	}
	return strings.Join(slices.Concat(decisions, inconclusive, a.Doubts), "; ")
}
