package course

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
)

type extendOptions struct {
	decisionOptions
	until string
	days  int
}

func newExtendCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "extend STUDENT ASSIGNMENT",
		Short: "Give a student a later due date",
		Long: `Extend moves one student's due date, and with it their grace minutes and late window. It takes
the place of an earlier extension, survives a regrade, and rescores without running anything.`,
		Example: `  lockstep extend ada mutex --days 3 --reason "ill, with a note"
  lockstep extend ada mutex --until "2027-04-04 23:59" --reason "joined late"
  lockstep extend ada mutex --clear --reason "meant for another Ada"`,
		Args:              cobra.ExactArgs(2),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts extendOptions
	opts.addFlags(cmd)
	cmd.Flags().StringVar(&opts.until, "until", "", "the new due date is `TIME`, in the course's zone")
	cmd.Flags().IntVar(&opts.days, "days", 0, "the new due date is `N` days after the class's")
	cmd.MarkFlagsOneRequired("until", "days", "clear")
	cmd.MarkFlagsMutuallyExclusive("until", "days", "clear")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return extend(cmd.Context(), cmd.OutOrStdout(), args[0], args[1], opts)
	}
	return cmd
}

const longestExtension = 3650

func extend(ctx context.Context, out io.Writer, name, assignment string, opts extendOptions) error {
	decision, err := opts.decision()
	if err != nil {
		return err
	}
	if opts.until == "" && !opts.clear && (opts.days < 1 || opts.days > longestExtension) {
		return fmt.Errorf("--days %d: give 1 to %d days, or --clear to withdraw an extension", opts.days, longestExtension)
	}
	c, s, err := opts.openFor(ctx, name)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	if _, err := c.assignments([]string{assignment}); err != nil {
		return err
	}
	e := gradebook.Extension{Student: s.ID, Assignment: assignment, Days: opts.days, Decision: decision}
	if opts.until != "" {
		if e.Due, err = c.ParseDeadline(opts.until); err != nil {
			return fmt.Errorf("--until: %w", err)
		}
	}
	return c.decide(ctx, out, s, assignment, func(tx *gradebook.Tx, a *scoring.Assignment) error {
		switch {
		case opts.clear && a.Extension == nil:
			return errors.New("there is no extension to withdraw")
		case a.Due.IsZero() && !opts.clear:
			return fmt.Errorf("%s has no due date, so nothing is late", a.ID)
		case opts.until != "" && !e.Due.After(a.Due):
			return fmt.Errorf("--until %s is no later than the class's due date, %s", opts.until, c.Format(a.Due))
		}
		return tx.Extend(ctx, e)
	})
}
