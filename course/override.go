package course

import (
	"context"
	"io"

	"lockstep/course/internal/staff"
)

// OverrideOptions are the flags of override.
type OverrideOptions struct {
	DecisionOptions
	Score string // as it was typed
}

// Override sets a student's score on an assignment or an exercise.
func Override(ctx context.Context, out io.Writer, name, target string, opts OverrideOptions) error {
	var score *float64
	if !opts.Clear {
		typed, err := staff.ParseScore(opts.Score)
		if err != nil {
			return err
		}
		score = &typed
	}
	if err := opts.checkReason(); err != nil {
		return err
	}
	c, s, err := opts.openFor(ctx, name)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	a, _, err := staff.Target(c.Course, target)
	if err != nil {
		return err
	}
	return c.decide(ctx, out, s, a.ID, func() error { return c.member(opts.By).Override(ctx, s.ID, target, score, opts.Reason) })
}
