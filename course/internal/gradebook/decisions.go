package gradebook

import (
	"context"
	"time"
)

// Decision says who on the staff decided something, and why.
type Decision struct {
	Who, Why string
	At       time.Time
}

// Override sets a score by hand. No penalty applies to it.
type Override struct {
	Student string
	Target  string   // the id of an exercise or an assignment
	Score   *float64 // nil withdraws the override before it
	Decision
}

// Extension moves a student's due date: to Due, or by Days. With neither, it withdraws the one before it.
type Extension struct {
	Student    string
	Assignment string
	Due        time.Time
	Days       int
	Decision
}

// Override records an override, which takes the place of any before it.
func (tx *Tx) Override(ctx context.Context, o Override) error {
	_, err := tx.ExecContext(ctx, `INSERT INTO overrides VALUES ($1, $2, $3, $4, $5, $6, $7)`,
		tx.NextID(), o.Student, o.Target, o.Score, Text(o.Who), Text(o.Why), Seconds(o.At))
	return err
}

// Extend records an extension, which takes the place of any before it.
func (tx *Tx) Extend(ctx context.Context, e Extension) error {
	_, err := tx.ExecContext(ctx, `INSERT INTO extensions VALUES ($1, $2, $3, $4, $5, $6, $7, $8)`,
		tx.NextID(), e.Student, e.Assignment, Seconds(e.Due), e.Days, Text(e.Who), Text(e.Why), Seconds(e.At))
	return err
}
