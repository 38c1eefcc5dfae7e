package course

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/internal/english"
	"lockstep/internal/exercise"
)

// OverrideOptions are the flags of override.
type OverrideOptions struct {
	DecisionOptions
	Score string // as it was typed
}

// Override sets a student's score on an assignment or an exercise.
func Override(ctx context.Context, out io.Writer, name, target string, opts OverrideOptions) (err error) {
	o := gradebook.Override{Target: target}
	if !opts.Clear {
		score, err := strconv.ParseFloat(strings.Replace(opts.Score, ",", ".", 1), 64)
		if err != nil || !(score >= 0) {
			return fmt.Errorf("%q is no score; give points, such as 7.5", opts.Score)
		}
		o.Score = new(exercise.Round(score))
	}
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
