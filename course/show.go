package course

import (
	"context"
	"fmt"
	"io"
	"slices"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/scoresheet"
	"lockstep/course/internal/scoring"
	"lockstep/grader/render"
)

// ShowOptions are the flags of show.
type ShowOptions struct {
	Place
	JSON, Findings bool
}

// Show sets out how a student's scores came about.
func Show(ctx context.Context, out io.Writer, name string, assignments []string, opts ShowOptions) error {
	c, err := opts.openToRead(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	if _, err := c.assignments(assignments); err != nil {
		return err
	}
	var s scoresheet.Statement
	err = c.Book.View(ctx, func(l *gradebook.Ledger) error {
		student, unknown := c.student(name)
		if unknown != nil && !slices.Contains(l.Students(), name) {
			return unknown
		} else if unknown != nil {
			student = roster.Student{ID: name}
		}
		s = scoresheet.Of(c.Course, l, student).Only(assignments)
		s.Left = unknown != nil
		return nil
	})
	if err != nil {
		return err
	}
	if opts.JSON {
		return render.WriteJSON(out, s.Data())
	}
	if s.Write(out); opts.Findings {
		return c.printFindings(ctx, out, s.Term)
	}
	return nil
}

func (c *class) printFindings(ctx context.Context, out io.Writer, t scoring.Term) error {
	terminal := render.Detect(out)
	terminal.ReplayCommand = "lockstep replay"
	for _, a := range t.Assignments {
		for _, e := range a.Work {
			if e.Counted == nil {
				continue
			}
			result, err := c.Book.Result(ctx, e.Counted.Report, *e.Exercise)
			if err != nil {
				return err
			}
			fmt.Fprintln(out)
			if err := terminal.Exercise(out, result); err != nil {
				return err
			}
		}
	}
	return nil
}
