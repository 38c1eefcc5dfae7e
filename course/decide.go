package course

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/user"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/scoring"
	"lockstep/course/internal/staff"
	"lockstep/internal/english"
	"lockstep/internal/tty"
)

// DecisionOptions is what the commands that record a decision have in common.
type DecisionOptions struct {
	Place
	By, Reason string
	Clear      bool
}

func whoIs(by string) string {
	if u, err := user.Current(); by == "" && err == nil {
		return u.Username
	}
	return cmp.Or(by, os.Getenv("USER"), "unknown")
}

func (o DecisionOptions) checkReason() error {
	if strings.TrimSpace(o.Reason) == "" {
		return errors.New(`say why with --reason "…"; it is kept with the grade`)
	}
	return nil
}

func (o DecisionOptions) decision() (gradebook.Decision, error) {
	return gradebook.Decision{Who: whoIs(o.By), Why: o.Reason, At: time.Now()}, o.checkReason()
}

func (c *class) member(by string) staff.Member {
	return staff.Member{Course: c.Course, Book: c.Book, Name: whoIs(by)}
}

// openFor opens the class, if it has such a student.
func (o DecisionOptions) openFor(ctx context.Context, name string) (c *class, s roster.Student, err error) {
	if c, err = o.open(ctx); err != nil {
		return nil, s, err
	}
	if s, err = c.student(name); err != nil {
		c.Book.Close()
	}
	return c, s, err
}

// decide makes a decision on an assignment, and shows what it has changed. Slip days may move, and so other scores.
func (c *class) decide(ctx context.Context, out io.Writer, s roster.Student, assignment string, record func() error) error {
	before, err := c.terms(ctx, []string{s.ID})
	if err != nil {
		return err
	}
	if err := record(); err != nil {
		return err
	}
	after, err := c.terms(ctx, []string{s.ID})
	if err != nil {
		return err
	}
	for i := range after[0].Assignments {
		was, now := &before[0].Assignments[i], &after[0].Assignments[i]
		if !now.Deadline.Equal(was.Deadline) {
			fmt.Fprintf(out, "%s has until %s for %s.\n", tty.Line(label(s)), c.Format(now.Deadline), now.ID)
		}
		if now.ID == assignment || cell(was) != cell(now) {
			fmt.Fprintf(out, "%s, %s: %s → %s (of %s)\n", tty.Line(label(s)), now.ID, cell(was), cell(now), english.Points(&now.MaxScore))
		}
		if now.ID == assignment && now.Override == nil && now.Excusal == nil && slices.ContainsFunc(now.Work, func(e scoring.Exercise) bool { return e.Status == scoring.Waiting }) {
			fmt.Fprintf(out, "Some of it is not graded yet: run `lockstep grade %s --student %s`.\n", now.ID, tty.Line(s.ID))
		}
	}
	return nil
}
