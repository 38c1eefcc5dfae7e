package course

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/intake"
	"lockstep/course/internal/regrading"
	"lockstep/course/internal/scoring"
	"lockstep/internal/english"
	"lockstep/internal/tty"
)

// close prints the class's scores, and then whatever needs somebody's attention.
func (b *batch) close(ctx context.Context, out io.Writer, holds []regrading.Need) error {
	left, err := b.printScores(ctx, out)
	if err != nil {
		return err
	}
	return left.shortfall(holds)
}

func (b *batch) printScores(ctx context.Context, out io.Writer) (left leftOver, err error) {
	terms, err := b.terms(ctx, b.plan.Students)
	if err != nil {
		return left, err
	}
	heading := []string{"student", "name"}
	for _, a := range b.plan.Assignments {
		if len(terms) > 0 {
			a = *terms[0].Assignment(a.ID).Assignment // as it is in force
		}
		heading = append(heading, a.ID+" /"+english.Points(new(a.MaxPoints())))
	}
	whole := len(b.plan.Assignments) == len(b.Assignments) && len(b.Assignments) > 1
	if whole {
		heading = append(heading, "term")
	}
	teams := slices.ContainsFunc(terms, func(t scoring.Term) bool { return teamsOf(t, b.plan.Assignments) != "" })
	if teams {
		heading = append(heading, "team")
	}
	scores := tty.NewTable(out)
	scores.Row(heading...)
	var remarks []string
	for i, s := range b.students {
		row := []string{s.ID, s.Name}
		var totals []*scoring.Assignment
		for _, set := range b.plan.Assignments {
			a := terms[i].Assignment(set.ID)
			row, totals = append(row, cell(a)), append(totals, a)
		}
		if whole {
			row = append(row, termCell(terms[i].Total))
		}
		if teams {
			row = append(row, teamsOf(terms[i], b.plan.Assignments))
		}
		scores.Row(row...)
		for _, text := range left.add(totals) {
			remarks = append(remarks, tty.Line(label(s)+": "+text))
		}
	}
	scores.Flush()
	remarks = append(remarks, marksDue(terms, b.plan.Assignments)...)
	if left.strangers > 0 {
		remarks = append(remarks, fmt.Sprintf("The missing work of %s may be in an entry whose name fits nobody. "+
			"Assign it or dismiss it: see `lockstep unread`.", english.Count(left.strangers, "student")))
	}
	if left.retried > 0 {
		remarks = append(remarks, fmt.Sprintf("The work of %s has a benchmark with no clear result, so its score is provisional. "+
			"Run this again on a quiet machine. After %d tries, a benchmark keeps its points.", english.Count(left.retried, "student"), gradebook.BenchTries))
	}
	if len(remarks) > 0 {
		fmt.Fprintf(out, "\n%s\n", strings.Join(remarks, "\n"))
	}
	return left, nil
}

func marksDue(terms []scoring.Term, assignments []config.Assignment) (remarks []string) {
	for _, set := range assignments {
		due := 0
		for _, t := range terms {
			if t.Assignment(set.ID).AwaitsMarks() {
				due++
			}
		}
		if due > 0 {
			remarks = append(remarks, fmt.Sprintf("%s: the work of %s waits for `lockstep mark`.", set.ID, english.Count(due, "student")))
		}
	}
	return remarks
}

// leftOver counts the students whose work needs somebody's attention, by the cause.
type leftOver struct{ troubled, untimed, late, unread, strangers, retried int }

// add counts a student in, and gives what there is to say of them.
func (l *leftOver) add(totals []*scoring.Assignment) (remarks []string) {
	var own leftOver
	var notes []string
	for _, a := range totals {
		if a.Excusal != nil {
			continue
		}
		if problems := problemsOf(a); len(problems) > 0 {
			own.troubled, remarks = 1, append(remarks, problems...)
		}
		for _, e := range a.Work {
			if e.AwaitsRetry() {
				own.retried = 1
			} else if a.Inconclusive(&e) {
				remarks = append(remarks, e.ID+": "+scoring.InconclusiveNote)
			}
		}
		if a.Fetch != nil {
			if notes = append(notes, a.Fetch.Note); a.Fetch.Untimed && a.Override == nil {
				own.untimed = 1
			}
		}
		for _, u := range a.Holding() {
			switch {
			case u.Student == "":
				own.strangers = 1
			case u.Kind != gradebook.Untimed:
				own.unread, remarks = 1, append(remarks, u.Summary())
			case u.Reason == intake.MarkedLate:
				own.late, remarks = 1, append(remarks, u.Summary())
			default:
				own.untimed = 1
			}
		}
	}
	*l = leftOver{l.troubled + own.troubled, l.untimed + own.untimed, l.late + own.late, l.unread + own.unread, l.strangers + own.strangers, l.retried + own.retried}
	return slices.DeleteFunc(slices.Compact(append(remarks, notes...)), func(text string) bool { return text == "" })
}

// terms gives the standings of students, in their order.
func (c *class) terms(ctx context.Context, students []string) (terms []scoring.Term, err error) {
	err = c.Book.View(ctx, func(l *gradebook.Ledger) error {
		calculator := scoring.New(c.Course, l)
		for _, student := range students {
			terms = append(terms, calculator.Term(student))
		}
		return nil
	})
	return terms, err
}

// cell is a score with what a reader must know about it, or why there is none.
func cell(a *scoring.Assignment) string {
	switch {
	case a.Status == scoring.Unmarked:
		return english.Points(&a.SoFar) + " + " + string(a.Status)
	case a.Dropped:
		return english.Points(a.Score) + " dropped"
	case a.Score == nil:
		return string(a.Status)
	case a.Status == scoring.Overridden, a.Status == scoring.Missing:
		return english.Points(a.Score) + " " + string(a.Status)
	case slices.ContainsFunc(a.Work, func(e scoring.Exercise) bool { return e.Provisional }):
		return english.Points(a.Score) + " provisional"
	case slices.ContainsFunc(a.Work, func(e scoring.Exercise) bool { return e.Counted != nil && e.Counted.DaysLate > 0 }):
		return english.Points(a.Score) + " late"
	}
	return english.Points(a.Score)
}

func termCell(t scoring.Total) string {
	switch {
	case t.SoFar == nil:
		return "-"
	case t.Percent == nil:
		return english.Points(t.SoFar) + "% so far"
	}
	return english.Points(t.Percent) + "%"
}

// teamsOf names a student's teams in some assignments.
func teamsOf(t scoring.Term, assignments []config.Assignment) string {
	var teams []string
	for _, set := range assignments {
		if team := t.Assignment(set.ID).Team; team != "" && !slices.Contains(teams, team) {
			teams = append(teams, team)
		}
	}
	return strings.Join(teams, ", ")
}

func problemsOf(a *scoring.Assignment) (problems []string) {
	if a.Override != nil {
		return nil
	}
	if a.Fetch != nil && a.Fetch.Problem != "" && !a.Fetch.Untimed && a.Status != scoring.Overridden {
		problems = append(problems, a.Fetch.Problem)
	}
	for _, e := range a.Work {
		if fault := e.Fault(); fault != nil {
			problems = append(problems, e.ID+" ended in an error: "+fault.Reason)
		}
	}
	return problems
}

func (l leftOver) shortfall(holds []regrading.Need) error {
	var all []error
	if l.untimed > 0 {
		all = append(all, fmt.Errorf("the work of %s was first seen after the due date, and nobody vouches for its time. "+
			"Run this again with --at TIME to say when it was handed in, or with --at now if it is that late", english.Count(l.untimed, "student")))
	}
	if l.late > 0 {
		all = append(all, fmt.Errorf("the work of %s is marked as late by Canvas, so the due time is not its time. "+
			"Run this again with --student STUDENT --at TIME for each, with the time that Canvas shows", english.Count(l.late, "student")))
	}
	if l.unread > 0 {
		all = append(all, fmt.Errorf("%s handed in something that could not be read, which is no zero. "+
			"See `lockstep unread`, and then assign it, dismiss it or override the score", english.Count(l.unread, "student")))
	}
	if l.troubled > 0 {
		all = append(all, fmt.Errorf("the work of %s could not be fetched or graded, which is no zero. "+
			"Mend the cause and run this again, or settle it with `lockstep override`", english.Count(l.troubled, "student")))
	}
	for _, hold := range holds {
		all = append(all, errors.New(hold.String()))
	}
	return errors.Join(all...)
}
