package gradebook

import (
	"context"
	"database/sql"
	"time"
)

// Final is a total that export --final has given.
type Final struct {
	Student, Assignment string
	Score, OutOf        float64
	SlipDays            int   // spent on it
	Allowance           int   // the most slip days that it could have taken
	Revision            int64 // of the ledger that it was worked out from
	At                  time.Time
}

// ExcusedOutOf is the maximum of a total that was given as excused.
const ExcusedOutOf = -1

// Excused reports whether the student was excused in place of a total.
func (f *Final) Excused() bool { return f.OutOf == ExcusedOutOf }

// Finalise records a total, which takes the place of any before it.
func (tx *Tx) Finalise(ctx context.Context, f Final) error {
	_, err := tx.ExecContext(ctx, `INSERT INTO finals VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)`,
		tx.NextID(), f.Student, f.Assignment, f.Score, f.OutOf, f.SlipDays, f.Allowance, f.Revision, Seconds(f.At))
	return err
}

func (l *Ledger) addFinal(rows *sql.Rows) error {
	var f Final
	var id int64
	if err := rows.Scan(&id, &f.Student, &f.Assignment, &f.Score, &f.OutOf, &f.SlipDays, &f.Allowance, &f.Revision, Time(&f.At)); err != nil {
		return err
	}
	l.touch(f.Student, id).Finals[f.Assignment] = &f
	return nil
}
