package course

import (
	"context"
	"errors"
	"fmt"
	"io"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
)

// ExtendOptions are the flags of extend.
type ExtendOptions struct {
	DecisionOptions
	Until string
	Days  int
}

const longestExtension = 3650

// Extend gives a student a later due date.
func Extend(ctx context.Context, out io.Writer, name, assignment string, opts ExtendOptions) error {
	decision, err := opts.decision()
	if err != nil {
		return err
	}
	if opts.Until == "" && !opts.Clear && (opts.Days < 1 || opts.Days > longestExtension) {
		return fmt.Errorf("--days %d: give 1 to %d days, or --clear to withdraw an extension", opts.Days, longestExtension)
	}
	c, s, err := opts.openFor(ctx, name)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	if _, err := c.assignments([]string{assignment}); err != nil {
		return err
	}
	e := gradebook.Extension{Student: s.ID, Assignment: assignment, Days: opts.Days, Decision: decision}
	if opts.Until != "" {
		if e.Due, err = c.ParseDeadline(opts.Until); err != nil {
			return fmt.Errorf("--until: %w", err)
		}
	}
	return c.decide(ctx, out, s, assignment, func(tx *gradebook.Tx, a *scoring.Assignment) error {
		switch {
		case opts.Clear && a.Extension == nil:
			return errors.New("there is no extension to withdraw")
		case a.Due.IsZero() && !opts.Clear:
			return fmt.Errorf("%s has no due date, so nothing is late", a.ID)
		case opts.Until != "" && !e.Due.After(a.Due):
			return fmt.Errorf("--until %s is no later than the class's due date, %s", opts.Until, c.Format(a.Due))
		}
		return tx.Extend(ctx, e)
	})
}
