package export

import (
	"context"
	"fmt"
	"time"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/scoring"
	"lockstep/internal/tty"
)

// noteChanges takes all of a term's assignments, since slip days tie those that are not exported to the rest.
func (g *Grades) noteChanges(s roster.Student, term scoring.Term) {
	for i := range term.Assignments {
		if a := &term.Assignments[i]; a.Change() != "" {
			g.changes = append(g.changes, tty.Line(fmt.Sprintf("%s: %s %s.", label(s), a.ID, a.Change())))
		}
	}
}

func label(s roster.Student) string {
	if s.Name == "" {
		return s.ID
	}
	return s.ID + " (" + s.Name + ")"
}

// Changes has a line for each total that is no longer what was last given as final.
func (g *Grades) Changes() []string { return g.changes }

// Finalise calls give, and if that succeeds, records the totals as final.
func (g *Grades) Finalise(ctx context.Context, book *gradebook.Book, give func() error) error {
	var news []*gradebook.Final
	now := time.Now()
	for _, s := range g.students {
		for _, a := range s.totals {
			if final := a.ToRecord(g.course, s.ID, g.revision, now); final != nil {
				news = append(news, final)
			}
		}
	}
	if len(news) == 0 {
		return give()
	}
	if err := book.Writable(); err != nil {
		return fmt.Errorf("%w\n--final must record the totals that it gives; without it, the export needs no writing", err)
	}
	if err := give(); err != nil {
		return err
	}
	err := book.Write(ctx, func(tx *gradebook.Tx) error {
		for _, final := range news {
			if err := tx.Finalise(ctx, *final); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return fmt.Errorf("the totals were written, but could not be recorded as final, so run this again: %w", err)
	}
	return nil
}
