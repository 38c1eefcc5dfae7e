package course

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"lockstep/course/internal/staff"
	"lockstep/internal/tty"
)

// ExtendOptions are the flags of extend.
type ExtendOptions struct {
	DecisionOptions
	Until string
	Days  int
}

// Extend gives a student a later due date.
func Extend(ctx context.Context, out io.Writer, name, assignment string, opts ExtendOptions) error {
	if err := opts.checkReason(); err != nil {
		return err
	}
	if opts.Until == "" && !opts.Clear && (opts.Days < 1 || opts.Days > staff.LongestExtension) {
		return fmt.Errorf("--days %d: give 1 to %d days, or --clear to withdraw an extension", opts.Days, staff.LongestExtension)
	}
	c, s, err := opts.openFor(ctx, name)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	var until time.Time
	if opts.Until != "" {
		if until, err = c.ParseDeadline(opts.Until); err != nil {
			return fmt.Errorf("--until: %w", err)
		}
	}
	if err := c.decide(ctx, out, s, assignment, func() error {
		return c.member(opts.By).Extend(ctx, s.ID, assignment, until, opts.Days, opts.Reason)
	}); err != nil {
		return err
	}
	terms, err := c.terms(ctx, []string{s.ID})
	if err != nil {
		return err
	}
	if a := terms[0].Assignment(assignment); len(a.TeamMates) > 0 {
		fmt.Fprintln(out, tty.Line(fmt.Sprintf("The whole team %s, with %s, has until %s.", a.Team, strings.Join(a.TeamMates, ", "), c.Format(a.Deadline))))
	}
	return nil
}
