package course

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/internal/english"
	"lockstep/internal/exercise"
)

func newOverrideCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "override STUDENT ASSIGNMENT|EXERCISE SCORE",
		Short: "Set a student's score by hand",
		Long: `Override sets the score of an exercise, or the total of an assignment. No late penalty is taken
from it. It takes the place of an earlier override, survives new work and a regrade, and settles
whatever would keep export --final from going ahead. If the points change, it keeps its share.`,
		Example: `  lockstep override ada mutex/filter 8 --reason "explained it at the board"
  lockstep override ada mutex 0 --reason "repository deleted, no reply"
  lockstep override ada mutex --clear --reason "repository is back"`,
		Args:              cobra.RangeArgs(2, 3),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts decisionOptions
	opts.addFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if opts.clear != (len(args) == 2) {
			return errors.New("give either a score or --clear")
		}
		o := gradebook.Override{Target: args[1]}
		if !opts.clear {
			score, err := strconv.ParseFloat(strings.Replace(args[2], ",", ".", 1), 64)
			if err != nil || !(score >= 0) {
				return fmt.Errorf("%q is no score; give points, such as 7.5", args[2])
			}
			o.Score = new(exercise.Round(score))
		}
		return override(cmd.Context(), cmd.OutOrStdout(), args[0], o, opts)
	}
	return cmd
}

func override(ctx context.Context, out io.Writer, name string, o gradebook.Override, opts decisionOptions) (err error) {
	if o.Decision, err = opts.decision(); err != nil {
		return err
	}
	c, s, err := opts.openFor(ctx, name)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	if err := c.takeInForce(ctx); err != nil {
		return err
	}
	o.Student = s.ID
	assignment, most, err := c.target(o.Target)
	if err != nil {
		return err
	}
	if o.OutOf = most; o.Score != nil && *o.Score > most {
		return fmt.Errorf("%s is worth %s at most, not %s", o.Target, english.Points(&most), english.Points(o.Score))
	}
	return c.decide(ctx, out, s, assignment, func(tx *gradebook.Tx, a *scoring.Assignment) error {
		inForce := a.Override
		if e := a.Exercise(o.Target); e != nil && a.Override != nil && o.Score != nil {
			return fmt.Errorf("the total of %s is overridden, which would hide this; withdraw that with --clear first", a.ID)
		} else if e != nil {
			inForce = e.Override
		}
		if o.Score == nil && inForce == nil {
			return fmt.Errorf("%s has no override to withdraw", o.Target)
		}
		return tx.Override(ctx, o)
	})
}

// target finds the assignment of an exercise or assignment id, and what the id is worth.
func (c *class) target(id string) (assignment string, most float64, err error) {
	var known []string
	for _, a := range c.Assignments {
		if known = append(known, a.ID); a.ID == id {
			return a.ID, a.MaxPoints(), nil
		}
		for _, e := range a.Exercises {
			if e.ID == id {
				return a.ID, e.MaxPoints(), nil
			} else if strings.HasPrefix(id, e.Assignment()) {
				known = append(known, e.ID)
			}
		}
	}
	return "", 0, fmt.Errorf("the course has no assignment or exercise %q; it has %s", id, strings.Join(known, ", "))
}
