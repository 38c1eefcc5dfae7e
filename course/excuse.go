package course

import (
	"context"
	"io"
)

// Excuse takes an assignment out of a student's term, or puts it back.
func Excuse(ctx context.Context, out io.Writer, name, assignment string, opts DecisionOptions) error {
	if err := opts.checkReason(); err != nil {
		return err
	}
	c, s, err := opts.openFor(ctx, name)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	return c.decide(ctx, out, s, assignment, func() error { return c.member(opts.By).Excuse(ctx, s.ID, assignment, !opts.Clear, opts.Reason) })
}
