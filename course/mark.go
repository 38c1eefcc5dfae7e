package course

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/marksheet"
	"lockstep/course/internal/scoresheet"
	"lockstep/course/internal/scoring"
	"lockstep/course/internal/staff"
	"lockstep/internal/english"
	"lockstep/internal/tty"
)

// MarkOptions are the flags of mark, for one mark.
type MarkOptions struct {
	DecisionOptions
	Score      *string // as it was typed
	Comment    *string // nil keeps the one in force
	Deductions []string
}

// Mark gives a student a mark for a manual item.
func Mark(ctx context.Context, out io.Writer, name, assignment, item string, opts MarkOptions) error {
	if said := opts.Score != nil || opts.Comment != nil || len(opts.Deductions) > 0; said == opts.Clear {
		return errors.New("give either a score, --deduct or --comment, or else --clear")
	}
	c, s, err := opts.openFor(ctx, name)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	if _, err := c.assignments([]string{assignment}); err != nil {
		return err
	}
	was, seen, err := c.standing(ctx, s.ID, assignment)
	if err != nil {
		return err
	}
	by, marking := c.member(opts.By), staff.Marking{Student: s.ID, Assignment: assignment, Item: item}
	by.Seen = &seen
	if earlier := was.Item(item); earlier != nil && !opts.Clear {
		if err := opts.fill(&marking, *earlier); err != nil {
			return err
		}
	}
	return c.decide(ctx, out, s, assignment, func() error {
		changed, err := by.Mark(ctx, marking)
		if err != nil {
			return err
		}
		now, _, err := c.standing(ctx, s.ID, assignment)
		if err != nil {
			return err
		}
		if fmt.Fprintln(out, tty.Line(markChange(was.Item(item), now.Item(item), changed > 0))); len(now.TeamMates) > 0 {
			fmt.Fprintln(out, tty.Line("It is the team's mark, and so that of "+strings.Join(now.TeamMates, ", ")+" too."))
		}
		return nil
	})
}

func (c *class) standing(ctx context.Context, student, assignment string) (a *scoring.Assignment, revision int64, err error) {
	err = c.Book.View(ctx, func(l *gradebook.Ledger) error {
		term := scoring.New(c.Course, l).Term(student)
		a, revision = term.Assignment(assignment), l.Revision()
		return nil
	})
	return a, revision, err
}

// fill keeps an earlier comment unless there is a new one, and the earlier score if only that is new.
func (o MarkOptions) fill(m *staff.Marking, item scoring.Item) (err error) {
	if m.Deductions, err = marksheet.Deductions(*item.Item, o.Deductions); err != nil {
		return err
	}
	if o.Comment != nil {
		m.Comment = *o.Comment
	} else if item.Mark != nil {
		m.Comment = item.Mark.Comment
	}
	switch {
	case o.Score != nil:
		score, err := staff.ParseScore(*o.Score)
		m.Score = &score
		if item.Mark != nil && score == *item.Score && m.Deductions == nil {
			m.Deductions = marksheet.StillListed(item)
		}
		return err
	case m.Deductions != nil:
	case item.Mark == nil:
		return fmt.Errorf("%q has no mark yet; give a score too", item.Name)
	default:
		m.Score, m.Deductions = item.Score, marksheet.StillListed(item)
	}
	return nil
}

func markChange(was, now *scoring.Item, changed bool) string {
	switch {
	case !changed:
		return fmt.Sprintf("%s: %s, as %s had marked it.", now.Name, scoresheet.Worth(*now), was.Mark.Who)
	case was.Mark == nil:
		return fmt.Sprintf("%s: %s.", now.Name, scoresheet.Worth(*now))
	case now.Mark == nil:
		return fmt.Sprintf("%s: %s's %s is withdrawn.", now.Name, was.Mark.Who, english.Points(was.Score))
	}
	return fmt.Sprintf("%s: %s, in place of %s's %s.", now.Name, scoresheet.Worth(*now), was.Mark.Who, english.Points(was.Score))
}
