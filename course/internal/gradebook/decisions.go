package gradebook

import (
	"context"
	"database/sql"
	"slices"
	"time"

	"lockstep/internal/exercise"
)

// Decision says who on the staff decided something, and why.
type Decision struct {
	Who, Why string
	At       time.Time
}

// Override sets a score by hand. No penalty applies to it.
type Override struct {
	ID      int64
	Student string
	Target  string   // the id of an exercise or an assignment
	Score   *float64 // nil withdraws the override before it
	OutOf   float64  // what the target was worth then; 0 if that is not known
	Decision
}

// Extension moves a student's due date: to Due, or by Days. With neither, it withdraws the one before it.
type Extension struct {
	ID         int64
	Student    string
	Assignment string
	Due        time.Time
	Days       int
	Decision
}

// Override records an override, which takes the place of any before it.
func (tx *Tx) Override(ctx context.Context, o Override) error {
	_, err := tx.ExecContext(ctx, `INSERT INTO overrides VALUES ($1, $2, $3, $4, $5, $6, $7, $8)`,
		tx.NextID(), o.Student, o.Target, o.Score, Text(o.Who), Text(o.Why), Seconds(o.At), sql.NullFloat64{Float64: o.OutOf, Valid: o.OutOf > 0})
	return err
}

// Under gives o with the same share of another maximum. O may be nil.
func (o *Override) Under(most float64) *Override {
	if o == nil || o.Score == nil || o.OutOf == 0 || o.OutOf == most {
		return o
	}
	scaled := *o
	scaled.Score, scaled.OutOf = new(exercise.Round(*o.Score*most/o.OutOf)), most
	return &scaled
}

// FixShares gives the overrides that were stored without a maximum the one that their target has
// now. Call it before the first view. A book that may only be read is left as it is.
func (b *Book) FixShares(ctx context.Context, worthIn func(*Ledger) map[string]float64) error {
	var targets []string
	rows, err := b.DB.QueryContext(ctx, `SELECT DISTINCT target FROM overrides WHERE out_of IS NULL AND score > 0`)
	if err != nil {
		return err
	}
	if err := Each(rows, func() error {
		targets = append(targets, "")
		return rows.Scan(&targets[len(targets)-1])
	}); err != nil || len(targets) == 0 || b.ReadOnly() {
		return err
	}
	var worth map[string]float64
	if err := b.View(ctx, func(l *Ledger) error { worth = worthIn(l); return nil }); err != nil {
		return err
	}
	if targets = slices.DeleteFunc(targets, func(target string) bool { return worth[target] == 0 }); len(targets) == 0 {
		return nil
	}
	b.ledger = newLedger() // it would not notice that old rows change
	return b.Write(ctx, func(tx *Tx) error {
		for _, target := range targets {
			if _, err := tx.ExecContext(ctx, `UPDATE overrides SET out_of = $1 WHERE target = $2 AND out_of IS NULL`, worth[target], target); err != nil {
				return err
			}
		}
		return nil
	})
}

// Extend records an extension, which takes the place of any before it.
func (tx *Tx) Extend(ctx context.Context, e Extension) error {
	_, err := tx.ExecContext(ctx, `INSERT INTO extensions VALUES ($1, $2, $3, $4, $5, $6, $7, $8)`,
		tx.NextID(), e.Student, e.Assignment, Seconds(e.Due), e.Days, Text(e.Who), Text(e.Why), Seconds(e.At))
	return err
}
