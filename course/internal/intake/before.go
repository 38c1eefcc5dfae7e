package intake

import (
	"cmp"
	"context"
	"slices"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/grader/work"
)

// before is what the book knew of a student, or of a team with a repository of its own.
type before struct {
	student string
	makers  []string // who could have put work into the repository

	// By assignment.
	fetches map[string]gradebook.Fetch
	groups  map[string]gradebook.Group
	sets    map[string]*config.Assignment // with the student's due date
	windows map[string]scoring.Window
	unruled map[string][]scoring.Unread // what might be a written answer

	// These take in the work of the student's teams.
	newest    map[string]string             // the source of each exercise
	sources   map[string]bool               // all that were ever submitted
	shared    map[string]bool               // the source and answers of a team, which any member may bring again
	commits   map[string]gradebook.Delivery // when each first came
	hasUnread bool
	written
}

func (c *Collector) recall(ctx context.Context, student string) (before, error) {
	b := before{
		student: student, fetches: map[string]gradebook.Fetch{}, groups: map[string]gradebook.Group{}, sets: map[string]*config.Assignment{},
		windows: map[string]scoring.Window{}, unruled: map[string][]scoring.Unread{}, newest: map[string]string{},
		sources: map[string]bool{}, shared: map[string]bool{}, commits: map[string]gradebook.Delivery{}, written: newWritten(),
	}
	err := c.Book.View(ctx, func(l *gradebook.Ledger) error {
		member := student
		if b.makers = c.makersOf(l, student); gradebook.IsTeam(student) && len(b.makers) > 0 {
			member = b.makers[0]
		}
		for i := range c.Course.Assignments {
			a := &c.Course.Assignments[i]
			g, dates := l.Group(member, a), scoring.DatesOf(c.Course, l, member, a)
			b.groups[a.ID], b.sets[a.ID], b.windows[a.ID] = g, dates.Set, dates.Window
			b.fetches[a.ID] = *cmp.Or(l.Record(student).Fetches[a.ID], &gradebook.Fetch{Student: student, Assignment: a.ID})
			if len(g.Holders) > 1 {
				contentsOf(l, g.Holders, a, b.shared)
			}
			b.note(l, a, scoring.Pooled(l, member, g, a))
		}
		return nil
	})
	return b, err
}

func (b *before) note(l *gradebook.Ledger, a *config.Assignment, record gradebook.Record) {
	for _, e := range a.Exercises {
		for _, s := range record.Submissions[e.ID] {
			b.newest[e.ID], b.sources[s.Source] = s.Source, true
			if first, known := b.commits[s.Commit]; s.Commit != "" && (!known || s.At.Before(first.At)) {
				b.commits[s.Commit] = s.Delivery
			}
		}
	}
	for _, answer := range record.Answers {
		if answer.Assignment == a.ID {
			b.add(answer, b.windows[a.ID])
		}
	}
	b.unruled[a.ID] = slices.DeleteFunc(scoring.UnreadOf(l, b.groups[a.ID].Holders, a.ID, record.Unread), func(u scoring.Unread) bool {
		return u.Outcome != "" || u.Kind == gradebook.Nameless || !work.IsAnswer(u.Name) && u.Kind != gradebook.Document
	})
	b.hasUnread = b.hasUnread || len(record.Unread) > 0
}
