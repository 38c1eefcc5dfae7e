package gradebook

import (
	"cmp"
	"context"
	"database/sql"
	"slices"
	"time"
)

// Redating corrects a time that staff gave. The row with the wrong time stays as it is.
type Redating struct {
	ID       int64
	Was, Now time.Time
	Decision
}

// Redate gives a student's submission, answer or unread work another time. Subject is its id.
func (tx *Tx) Redate(ctx context.Context, student string, subject int64, to time.Time, d Decision) error {
	_, err := tx.ExecContext(ctx, `INSERT INTO redatings VALUES ($1, $2, $3, $4, $5, $6, $7)`,
		tx.NextID(), student, subject, Seconds(to), Text(d.Who), Text(d.Why), Seconds(d.At))
	return err
}

// addRedating replaces what it corrects with a copy, since a reader may have kept the original.
func (l *Ledger) addRedating(rows *sql.Rows) error {
	var change Redating
	var student string
	var subject int64
	if err := rows.Scan(&change.ID, &student, &subject, Time(&change.Now), &change.Who, &change.Why, Time(&change.At)); err != nil {
		return err
	}
	if student == "" {
		l.unowned, l.judged = redated(l.unowned, subject, change.Now), max(l.judged, change.ID)
		return nil
	}
	r := l.touch(student, change.ID)
	r.Unread = redated(r.Unread, subject, change.Now)
	if i := slices.IndexFunc(r.Answers, func(a *Answer) bool { return a.ID == subject }); i >= 0 {
		a := *r.Answers[i]
		a.At, r.Answers = change.Now, slices.Clone(r.Answers)
		r.Answers[i] = &a
	}
	for exercise, known := range r.Submissions {
		if i := slices.IndexFunc(known, func(s *Submission) bool { return s.ID == subject }); i >= 0 {
			s := *known[i]
			change.Was = s.At
			s.At, s.Redatings = change.Now, append(slices.Clip(s.Redatings), change)
			known = slices.Clone(known)
			known[i] = &s
			slices.SortFunc(known, func(a, b *Submission) int { return cmp.Or(a.At.Compare(b.At), cmp.Compare(a.ID, b.ID)) })
			r.Submissions[exercise] = known
		}
	}
	return nil
}

func redated(unread []*Unread, subject int64, to time.Time) []*Unread {
	if i := slices.IndexFunc(unread, func(u *Unread) bool { return u.ID == subject }); i >= 0 {
		u := *unread[i]
		u.At, unread = to, slices.Clone(unread)
		unread[i] = &u
	}
	return unread
}
