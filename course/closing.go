package course

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/judging"
	"lockstep/course/internal/standing"
	"lockstep/internal/english"
	"lockstep/internal/tty"
)

// close prints the class's scores, and then whatever needs somebody's attention.
func (b *batch) close(ctx context.Context, out io.Writer, holds []judging.Hold) error {
	terms, err := b.terms(ctx, b.plan.Students)
	if err != nil {
		return err
	}
	heading := []string{"student", "name"}
	for _, a := range b.plan.Assignments {
		heading = append(heading, a.ID+" /"+english.Points(new(a.MaxPoints())))
	}
	scores := tty.NewTable(out)
	scores.Row(heading...)
	var remarks []string
	troubled, untimed := 0, 0
	for i, s := range b.students {
		row := []string{s.ID, s.Name}
		var problems, notes []string
		waits := false
		for _, set := range b.plan.Assignments {
			a := terms[i].Assignment(set.ID)
			row, problems = append(row, cell(a)), append(problems, problemsOf(a)...)
			if a.Fetch != nil {
				notes, waits = append(notes, a.Fetch.Note), waits || a.Fetch.Untimed && a.Override == nil
			}
		}
		scores.Row(row...)
		for _, text := range slices.Compact(slices.Concat(problems, notes)) {
			if text != "" {
				remarks = append(remarks, tty.Line(label(s)+": "+text))
			}
		}
		if waits {
			untimed++
		} else if len(problems) > 0 {
			troubled++
		}
	}
	scores.Flush()
	if len(remarks) > 0 {
		fmt.Fprintf(out, "\n%s\n", strings.Join(remarks, "\n"))
	}
	return shortfall(troubled, untimed, holds)
}

// terms gives the standings of students, in their order.
func (c *class) terms(ctx context.Context, students []string) (terms []standing.Term, err error) {
	err = c.Book.View(ctx, func(l *gradebook.Ledger) error {
		calculator := standing.New(c.Course, l)
		for _, student := range students {
			terms = append(terms, calculator.Term(student))
		}
		return nil
	})
	return terms, err
}

// cell is a score with what a reader must know about it, or why there is none.
func cell(a *standing.Assignment) string {
	switch {
	case a.Score == nil:
		return string(a.Status)
	case a.Status == standing.Overridden, a.Status == standing.Missing:
		return english.Points(a.Score) + " " + string(a.Status)
	case slices.ContainsFunc(a.Work, func(e standing.Exercise) bool { return e.Provisional }):
		return english.Points(a.Score) + " provisional"
	case slices.ContainsFunc(a.Work, func(e standing.Exercise) bool { return e.Counted != nil && e.Counted.DaysLate > 0 }):
		return english.Points(a.Score) + " late"
	}
	return english.Points(a.Score)
}

func problemsOf(a *standing.Assignment) (problems []string) {
	if a.Override != nil {
		return nil
	}
	if a.Fetch != nil && a.Fetch.Problem != "" && !a.Fetch.Untimed && a.Status != standing.Overridden {
		problems = append(problems, a.Fetch.Problem)
	}
	for _, e := range a.Work {
		if fault := e.Fault(); fault != nil {
			problems = append(problems, e.ID+" ended in an error: "+fault.Reason)
		}
	}
	return problems
}

func shortfall(troubled, untimed int, holds []judging.Hold) error {
	var all []error
	if untimed > 0 {
		all = append(all, fmt.Errorf("the work of %s was first seen after the due date, and nobody vouches for its time. "+
			"Run this again with --at TIME to say when it was handed in, or with --at now if it is that late", english.Count(untimed, "student")))
	}
	if troubled > 0 {
		all = append(all, fmt.Errorf("the work of %s could not be fetched or graded, which is no zero. "+
			"Mend the cause and run this again, or settle it with `lockstep override`", english.Count(troubled, "student")))
	}
	for _, hold := range holds {
		all = append(all, errors.New(hold.String()))
	}
	return errors.Join(all...)
}
