package course

import (
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"lockstep/course/internal/gradebook"
	"lockstep/internal/english"
)

type redateOptions struct {
	decisionOptions
	machine  workerOptions
	students []string
	was, at  string
}

func newRedateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "redate ASSIGNMENT...",
		Short: "Correct a time that was given with --at",
		Long: `Redate moves work that was dated with --at to another time, earlier or later, and grades what
that makes count. The wrong time and the correction both stay on the record, and in show.`,
		Example: `  lockstep redate mutex --at "2027-03-28 23:59" --reason "typed the wrong month"
  lockstep redate mutex --student ada --was "2027-03-28 23:59" --at "2027-03-30 09:12" --reason "came late"`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts redateOptions
	opts.addReasonFlags(cmd)
	opts.machine.addFlags(cmd)
	addStudentFlag(cmd, &opts.students)
	cmd.Flags().StringVar(&opts.at, "at", "", "the work was handed in at `TIME`, in the course's zone")
	cmd.Flags().StringVar(&opts.was, "was", "", "the wrong `TIME`; needed only if the work has several")
	cobra.CheckErr(cmd.MarkFlagRequired("at"))
	cmd.RunE = func(cmd *cobra.Command, assignments []string) error {
		return redate(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), assignments, opts)
	}
	return cmd
}

func redate(ctx context.Context, stdout, stderr io.Writer, assignments []string, opts redateOptions) error {
	decision, err := opts.decision()
	if err != nil {
		return err
	}
	c, err := opts.open(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	scope, err := c.scope(assignments, opts.students)
	if err != nil {
		return err
	}
	to, err := c.ParseTime(opts.at)
	if err != nil {
		return fmt.Errorf("--at: %w", err)
	}
	var was time.Time
	if opts.was != "" {
		if was, err = c.ParseTime(opts.was); err != nil {
			return fmt.Errorf("--was: %w", err)
		}
	}
	students, err := scope.Redate(ctx, c.Book, was, to, decision)
	if err != nil {
		return err
	}
	fmt.Fprintf(stdout, "The work of %s is now dated %s.\n", english.Count(len(students), "student"), c.Format(to))
	return c.gradeKept(ctx, stdout, stderr, opts.machine, scope.Assignments, students)
}

// mentionRedate speaks up when grade was given a time that no work took, since that may have been
// meant as a correction.
func (c *class) mentionRedate(ctx context.Context, stderr io.Writer, assignments []string, opts gradeOptions) error {
	if opts.at == "" || opts.at == "now" {
		return nil
	}
	at, err := c.ParseTime(opts.at)
	if err != nil {
		return err
	}
	scope, err := c.scope(assignments, opts.students)
	if err != nil {
		return err
	}
	return c.Book.View(ctx, func(l *gradebook.Ledger) error {
		if times := scope.StatedTimes(l); len(times) > 0 && !slices.ContainsFunc(times, at.Equal) {
			fmt.Fprintln(stderr, "Note: no work took this --at, since work keeps its first time. To correct one, use `lockstep redate`.")
		}
		return nil
	})
}
