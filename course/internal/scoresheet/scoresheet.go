// Package scoresheet sets out how one student's scores came about, for a person or a program.
package scoresheet

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/scoring"
	"lockstep/internal/english"
	"lockstep/internal/tty"
)

// Statement is a student's standing, and the decisions that were ever made on it.
type Statement struct {
	Course     *config.Course
	Student    roster.Student
	Left       bool // no longer on the roster
	Term       scoring.Term
	Overrides  []*gradebook.Override
	Extensions []*gradebook.Extension
	Excusals   []*gradebook.Excusal
}

// Of gives a student's statement. It may be kept after the view has ended.
func Of(course *config.Course, ledger *gradebook.Ledger, student roster.Student) Statement {
	record := ledger.Record(student.ID)
	return Statement{
		Course: course, Student: student, Term: scoring.New(course, ledger).Term(student.ID),
		Overrides: record.Overrides, Extensions: record.Extensions, Excusals: record.Excusals,
	}
}

var clocks = map[gradebook.Clock]string{gradebook.Pushed: "pushed", gradebook.Fetched: "fetched", gradebook.Stated: "by --at"}

// Write writes the statement as text.
func (s Statement) Write(out io.Writer) {
	say(out, "%s %s", s.Student.ID, s.Student.Name)
	if s.Left {
		say(out, "No longer on the roster, and so in no export.")
	}
	if s.Course.SlipDays > 0 {
		say(out, "Slip days: %d of %d left.", s.Term.SlipDaysLeft, s.Course.SlipDays)
	}
	for i := range s.Term.Assignments {
		a := &s.Term.Assignments[i]
		say(out, "\n%s: %s, %s", a.ID, Score(a), finality(a))
		s.writeTerms(out, a)
		s.writeDecisions(out, a)
		for i := range a.Work {
			s.writeExercise(out, a, &a.Work[i])
		}
		s.writeByHand(out, a)
		fmt.Fprintln(out)
		s.writeTotal(out, a)
		for _, doubt := range a.Doubts {
			say(out, "  Not final: %s.", doubt)
		}
	}
	if s.Whole() {
		say(out, "\n%s", s.TermTotal()[0])
		for _, line := range s.TermTotal()[1:] {
			say(out, "  %s", line)
		}
	}
}

// Score gives an assignment's total, as in "12 of 15".
func Score(a *scoring.Assignment) string {
	if a.Excusal != nil {
		return string(scoring.Excused)
	}
	return english.Points(a.Score) + " of " + english.Points(&a.MaxScore)
}

func (s Statement) writeTotal(out io.Writer, a *scoring.Assignment) {
	say(out, "  Total: %s", Sum(a))
	if a.Dropped {
		say(out, "  It is dropped from the term's total.")
	}
	if change := a.Change(); change != "" {
		say(out, "  It %s.", change)
	} else if a.Given != nil {
		say(out, "  Exported as final at %s.", s.Course.Format(a.Given.At))
	}
}

// say writes a line. Only format may break it.
func say(out io.Writer, format string, args ...any) {
	rest := strings.TrimLeft(format, "\n")
	fmt.Fprintln(out, format[:len(format)-len(rest)]+strings.TrimRight(tty.Line(fmt.Sprintf(rest, args...)), " "))
}

func finality(a *scoring.Assignment) string {
	if a.Final() {
		return "final"
	}
	return "not final"
}

func (s Statement) writeTerms(out io.Writer, a *scoring.Assignment) {
	if a.Team != "" && len(a.TeamMates) > 0 {
		say(out, "  In the team %s, with %s.", a.Team, strings.Join(a.TeamMates, ", "))
	} else if a.Team != "" {
		say(out, "  In the team %s, alone.", a.Team)
	}
	s.writeDates(out, a)
	if f := a.Fetch; f != nil && !f.Reached.IsZero() {
		say(out, "  Fetched up to %s%s.", s.Course.Format(f.Reached), strings.TrimSuffix(": "+f.Note, ": "))
	}
	if f := a.Fetch; f != nil && f.Problem != "" {
		say(out, "  The last try, at %s, failed: %s.", s.Course.Format(f.Tried), f.Problem)
	}
	s.writeUnread(out, a)
}

func (s Statement) writeDates(out io.Writer, a *scoring.Assignment) {
	switch {
	case a.Due.IsZero():
		say(out, "  No due date. The %s submission of each exercise counts.", a.Counts)
	case a.Section != "":
		say(out, "  Due %s, for the section %s. The %s submission of each exercise counts.", s.Course.Format(a.Due), a.Section, a.Counts)
	default:
		say(out, "  Due %s. The %s submission of each exercise counts.", s.Course.Format(a.Due), a.Counts)
	}
	var leeway []string
	if a.Extension != nil && len(a.TeamMates) > 0 {
		leeway = append(leeway, "the team's extension")
	} else if a.Extension != nil {
		leeway = append(leeway, "the extension")
	}
	if a.Grace > 0 {
		leeway = append(leeway, english.Count(int(a.Grace.Minutes()), "grace minute"))
	}
	if !a.Deadline.Equal(a.Due) {
		say(out, "  With %s, on time until %s.", strings.Join(leeway, " and "), s.Course.Format(a.Deadline))
	}
	if a.Closes.After(a.Deadline) {
		say(out, "  Each started day after that costs %v%%, until %s.", a.Late.PercentPerDay, s.Course.Format(a.Closes))
	}
	if a.SlipDays > 0 {
		say(out, "  It takes %s.", english.Count(a.SlipDays, "slip day"))
	}
}

func (s Statement) writeDecisions(out io.Writer, a *scoring.Assignment) {
	record := func(what string, d gradebook.Decision) {
		say(out, "  %s, by %s at %s: %s", what, d.Who, s.Course.Format(d.At), d.Why)
	}
	for _, e := range s.extensionsOf(a) {
		switch {
		case e.Days > 0:
			record("Extended by "+english.Count(e.Days, "day"), e.Decision)
		case !e.Due.IsZero():
			record("Extended to "+s.Course.Format(e.Due), e.Decision)
		default:
			record("Extension withdrawn", e.Decision)
		}
	}
	for _, o := range s.overridesOf(a) {
		switch {
		case o.Score == nil:
			record("Override of "+o.Target+" withdrawn", o.Decision)
		case o.OutOf == 0 || o.OutOf == worthOf(a, o.Target):
			record("Override of "+o.Target+" to "+english.Points(o.Score), o.Decision)
		default:
			record("Override of "+o.Target+" to "+english.Points(o.Score)+" of what were then "+english.Points(&o.OutOf), o.Decision)
		}
	}
	for _, e := range s.excusalsOf(a) {
		if e.Excused {
			record("Excused", e.Decision)
		} else {
			record("Excusal withdrawn", e.Decision)
		}
	}
	for _, u := range a.Unread {
		for _, r := range u.Rulings {
			record("Unread work "+u.Code+" "+string(r.Outcome), r.Decision)
		}
	}
	for _, e := range a.Work {
		for _, submission := range e.Submissions {
			for _, r := range submission.Redatings {
				record(fmt.Sprintf("Time of %s corrected from %s to %s", e.ID, s.Course.Format(r.Was), s.Course.Format(r.Now)), r.Decision)
			}
		}
	}
}

func worthOf(a *scoring.Assignment, target string) float64 {
	if e := a.Exercise(target); e != nil {
		return e.MaxScore
	}
	return a.MaxScore
}

func (s Statement) extensionsOf(a *scoring.Assignment) []*gradebook.Extension {
	return slices.DeleteFunc(slices.Clone(s.Extensions), func(e *gradebook.Extension) bool { return e.Assignment != a.ID })
}

func (s Statement) excusalsOf(a *scoring.Assignment) []*gradebook.Excusal {
	return slices.DeleteFunc(slices.Clone(s.Excusals), func(e *gradebook.Excusal) bool { return e.Assignment != a.ID })
}

func (s Statement) overridesOf(a *scoring.Assignment) []*gradebook.Override {
	return slices.DeleteFunc(slices.Clone(s.Overrides), func(o *gradebook.Override) bool { return o.Target != a.ID && a.Exercise(o.Target) == nil })
}

func (s Statement) writeExercise(out io.Writer, a *scoring.Assignment, e *scoring.Exercise) {
	say(out, "\n  %s: %s of %s, %s", e.ID, english.Points(e.Score), english.Points(&e.MaxScore), e.Status)
	if len(e.Submissions) == 0 {
		return
	}
	table := tty.NewTable(out)
	table.Row("   ", "handed in", "", "commit", "source", "late", "result", "earned", "score")
	for i := range e.Submissions {
		sub, mark := &e.Submissions[i], ""
		if sub == e.Counted {
			mark = "  *"
		}
		earned, score := earnings(sub)
		table.Row(mark, s.Course.Format(sub.At), clocks[sub.Clock], fmt.Sprintf("%.7s", sub.Commit), sub.Source[:7],
			lateness(sub), result(sub), english.Points(earned), english.Points(score))
	}
	table.Flush()
	for _, sub := range e.Submissions {
		if sub.Report != nil && sub.Report.Flag() != nil && sub.Since.Equal(sub.At) {
			say(out, "  Source %.7s is flagged: %s.", sub.Source, sub.Report.Flag())
		}
	}
	if c := e.Counted; c != nil {
		say(out, "  * counts: %s. Judged by Lockstep %s.", arithmetic(a, c), c.Report.Basis.Version)
	}
	if a.Inconclusive(e) {
		say(out, "  Note: %s.", scoring.InconclusiveNote)
	}
	if e.Override != nil {
		say(out, "  The override of %s takes its place.", english.Points(e.Override.Score))
	}
}

func earnings(s *scoring.Submission) (earned, score *float64) {
	switch {
	case s.Report == nil:
		return nil, nil
	case s.TooLate:
		return &s.Earned, nil
	}
	return &s.Earned, &s.Score
}

func lateness(s *scoring.Submission) string {
	text := "no"
	if s.TooLate {
		return "too late"
	} else if s.DaysLate > 0 {
		text = english.Count(s.DaysLate, "day")
	}
	if !s.Since.Equal(s.At) {
		text += " (same as before)"
	}
	return text
}

func result(s *scoring.Submission) string {
	switch {
	case s.Status == scoring.Needless:
		return "not graded: cannot count"
	case s.Report == nil:
		return string(s.Status)
	}
	text := string(s.Status)
	for _, c := range s.Report.Verdict.Checks {
		if c.Finding != nil {
			text = fmt.Sprintf("fail: %s, %s", c.Name, c.Finding.Kind)
			break
		}
	}
	if s.Provisional {
		text += " (provisional)"
	}
	if s.Kept {
		text += " (kept through a regrade)"
	}
	return text
}

func arithmetic(a *scoring.Assignment, s *scoring.Submission) string {
	if s.DaysLate == 0 {
		return english.Points(&s.Earned) + " earned, on time"
	}
	days := english.Count(s.DaysLate, "day") + " late"
	if a.SlipDays > 0 {
		days += " less " + english.Count(min(a.SlipDays, s.DaysLate), "slip day")
	}
	return fmt.Sprintf("%s earned − %.4g%% (%s) = %s", english.Points(&s.Earned), s.Penalty, days, english.Points(&s.Score))
}

// Sum adds up an assignment's exercises and marks.
func Sum(a *scoring.Assignment) string {
	switch {
	case a.Excusal != nil:
		return "none, since it is excused"
	case a.Override != nil:
		return english.Points(a.Score) + ", by the override"
	case a.Score == nil || len(a.Work)+len(a.Items) == 1:
		return english.Points(a.Score)
	}
	var parts []string
	for _, e := range a.Work {
		parts = append(parts, english.Points(&e.SoFar))
	}
	for _, item := range a.Items {
		parts = append(parts, english.Points(cmp.Or(item.Score, new(0.0))))
	}
	return strings.Join(parts, " + ") + " = " + english.Points(a.Score)
}
