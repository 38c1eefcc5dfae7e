package triage

import (
	"context"
	"slices"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/course/internal/staff"
)

// settle records a ruling on some cases, unless one of them no longer stands as it was listed.
func settle(ctx context.Context, book *gradebook.Book, course *config.Course, cases []Case, record func(*gradebook.Tx) error) error {
	return book.Decide(ctx, func(l *gradebook.Ledger) (func(*gradebook.Tx) error, error) {
		calculator := scoring.New(course, l)
		for _, c := range cases {
			now := scoring.UnreadOf(l, nil, c.Assignment, l.Unowned())
			if c.For != "" {
				term := calculator.Term(c.For)
				now = term.Assignment(c.Assignment).Unread
			}
			if !slices.ContainsFunc(now, c.standsAs) {
				return nil, &staff.Refusal{Conflict: true, Reason: "somebody has just ruled on " + c.Code + " or changed it; see where it stands, and then decide again"}
			}
		}
		return record, nil
	})
}

func (c *Case) standsAs(u scoring.Unread) bool {
	return u.Code == c.Code && u.Student == c.Student && u.At.Equal(c.At) && u.Outcome == c.Outcome && len(u.Rulings) == len(c.Rulings)
}
