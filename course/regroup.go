package course

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"time"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/groups"
	"lockstep/internal/english"
	"lockstep/internal/tty"
)

// RegroupOptions are the flags of regroup.
type RegroupOptions struct {
	DecisionOptions
	Students []string
	DryRun   bool
}

func (c *class) groups() groups.Class {
	return groups.Class{Course: c.Course, Students: c.Students, Book: c.Book, Now: time.Now()}
}

// Regroup takes some assignments' teams and sections from the roster again, and shows what that changes.
func Regroup(ctx context.Context, out io.Writer, names []string, opts RegroupOptions) error {
	var decision *gradebook.Decision
	if d, err := opts.decision(); !opts.DryRun && err != nil {
		return err
	} else if !opts.DryRun {
		decision = &d
	}
	c, err := opts.open(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	scope, err := c.scope(names, opts.Students)
	if err != nil {
		return err
	}
	if scope.Everybody {
		scope.Students = nil
	}
	before, err := c.terms(ctx, studentIDs(c.Students))
	if err != nil {
		return err
	}
	moves, err := c.groups().Correct(ctx, scope.Assignments, scope.Students, decision)
	if err != nil {
		return err
	}
	table := tty.NewTable(out)
	for _, m := range moves {
		table.Row(m.Student, m.Assignment, string(m.Kind), cmp.Or(m.From, "(none)")+" → "+cmp.Or(m.To, "(none)"))
	}
	switch table.Flush(); {
	case len(moves) == 0:
		fmt.Fprintln(out, "The teams and sections are those of the roster already.")
		return nil
	case opts.DryRun:
		fmt.Fprintf(out, "Nothing was done. It would make %s.\n", english.Count(len(moves), "change"))
		return nil
	}
	after, err := c.terms(ctx, studentIDs(c.Students))
	for i := range after {
		for j := range after[i].Assignments {
			if was, now := &before[i].Assignments[j], &after[i].Assignments[j]; cell(was) != cell(now) {
				fmt.Fprintf(out, "%s, %s: %s → %s (of %s)\n", tty.Line(label(c.Students[i])), now.ID, cell(was), cell(now), english.Points(&now.MaxScore))
			}
		}
	}
	fmt.Fprintf(out, "Made %s. Run `lockstep grade` again, and on GitHub, `lockstep publish` first.\n", english.Count(len(moves), "change"))
	return err
}
