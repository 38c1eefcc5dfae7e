package course

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/scoresheet"
	"lockstep/course/internal/scoring"
	"lockstep/grader/render"
	"lockstep/internal/cli"
)

type showOptions struct {
	place
	json, findings bool
}

func newShowCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show STUDENT [ASSIGNMENT...]",
		Short: "Show how a student's scores came about",
		Long: `Show lists each of a student's submissions with its time and who vouches for that, marks the one
that counts, and does the arithmetic. It also lists every extension and override, withdrawn ones too.

It prints nothing of other students and not the grading seed, so the student may see it.`,
		Example: `  lockstep show ada
  lockstep show 0042 mutex --findings`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts showOptions
	opts.addFlags(cmd)
	cmd.Flags().BoolVar(&opts.json, "json", false, "print JSON, and nothing else")
	cmd.Flags().BoolVar(&opts.findings, "findings", false, "add the report on each submission that counts")
	cmd.MarkFlagsMutuallyExclusive("json", "findings")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return show(cmd.Context(), cmd.OutOrStdout(), args[0], args[1:], opts)
	}
	return cmd
}

func show(ctx context.Context, out io.Writer, name string, assignments []string, opts showOptions) error {
	c, err := opts.openToRead(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	if _, err := c.assignments(assignments); err != nil {
		return err
	}
	s := scoresheet.Statement{Course: c.Course}
	err = c.Book.View(ctx, func(l *gradebook.Ledger) (err error) {
		if s.Student, err = c.student(name); err != nil && !slices.Contains(l.Students(), name) {
			return err
		} else if err != nil {
			s.Student, s.Left = roster.Student{ID: name}, true
		}
		record := l.Record(s.Student.ID)
		s.Term, s.Overrides, s.Extensions = scoring.New(c.Course, l).Term(s.Student.ID), record.Overrides, record.Extensions
		return nil
	})
	if err != nil {
		return err
	}
	s.Term.Assignments = slices.DeleteFunc(s.Term.Assignments, func(a scoring.Assignment) bool {
		return len(assignments) > 0 && !slices.Contains(assignments, a.ID)
	})
	if opts.json {
		return cli.WriteJSON(out, s.Data())
	}
	if s.Write(out); opts.findings {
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
