package course

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/groups"
	"lockstep/internal/english"
	"lockstep/internal/tty"
)

// RegroupOptions are the flags of regroup.
type RegroupOptions struct {
	DecisionOptions
	Students     []string
	DryRun, Keep bool
}

func (c *class) groups() groups.Class {
	return groups.Class{Course: c.Course, Students: c.Students, Book: c.Book, Now: time.Now()}
}

// checkSharers lets those who were a team go on sharing its repository.
func (c *class) checkSharers(ctx context.Context) error {
	return c.Book.View(ctx, func(l *gradebook.Ledger) error {
		return c.list.CheckSharers(func(one, other string) bool {
			return slices.ContainsFunc(c.Assignments, func(a config.Assignment) bool { return slices.Contains(l.Group(one, &a).Members, other) })
		})
	})
}

// checkDecided keeps a first fetch from fixing teams that may be the wrong ones.
func (c *class) checkDecided(assignments []config.Assignment) error {
	for _, m := range c.held {
		if m.Undecided && slices.Contains(assignmentIDs(assignments), m.Assignment) {
			return fmt.Errorf("the roster's teams are not those that it had when %s was due, and either may be meant. See `lockstep regroup %[1]s --dry-run`. "+
				"Then take the new ones with `lockstep regroup %[1]s --reason WHY`, or add --keep for the old ones", m.Assignment)
		}
	}
	return nil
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
	if opts.Keep && decision != nil {
		kept, err := c.groups().Keep(ctx, scope.Assignments, scope.Students, *decision)
		if err == nil {
			fmt.Fprintf(out, "The teams and sections stay as they were, with %s from the roster.\n", english.Count(kept, "difference"))
		}
		return err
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
