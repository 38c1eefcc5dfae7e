package course

import (
	"context"
	"fmt"
	"io"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/triage"
	"lockstep/internal/tty"
)

// DismissOptions are the flags of dismiss.
type DismissOptions struct {
	DecisionOptions
	CaseOptions
}

// Dismiss rules that unread work does not count.
func Dismiss(ctx context.Context, out io.Writer, names []string, opts DismissOptions) error {
	decision, err := opts.decision()
	if err != nil {
		return err
	}
	c, err := opts.open(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	outcome, wanted := gradebook.Dismissed, func(u triage.Case) bool { return u.Open() || !opts.All && u.Outcome == "" }
	if opts.Clear {
		outcome, wanted = gradebook.Reopened, func(u triage.Case) bool { return u.Outcome == gradebook.Dismissed }
	}
	cases, err := c.casesToSettle(ctx, names, opts.CaseOptions, wanted)
	if err != nil {
		return err
	}
	if err := triage.Dismiss(ctx, c.Book, c.Course, cases, outcome, decision); err != nil {
		return err
	}
	for _, u := range cases {
		whom := u.For
		if whom == "" {
			whom = "everybody"
		}
		fmt.Fprintln(out, tty.Line(fmt.Sprintf("%s (%s) is %s, in %s, for %s.", u.Code, u.Name, outcome, u.Assignment, whom)))
	}
	return nil
}
