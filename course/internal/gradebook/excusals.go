package gradebook

import (
	"context"
	"database/sql"
	"slices"
)

// Excusal takes an assignment out of a student's term, or puts it back.
type Excusal struct {
	ID                  int64
	Student, Assignment string
	Excused             bool
	Decision
}

// Excuse records an excusal, which takes the place of any before it.
func (tx *Tx) Excuse(ctx context.Context, e Excusal) error {
	_, err := tx.ExecContext(ctx, `INSERT INTO excusals VALUES ($1, $2, $3, $4, $5, $6, $7)`,
		tx.NextID(), e.Student, e.Assignment, e.Excused, Text(e.Who), Text(e.Why), Seconds(e.At))
	return err
}

func (l *Ledger) addExcusal(rows *sql.Rows) error {
	var e Excusal
	if err := rows.Scan(&e.ID, &e.Student, &e.Assignment, &e.Excused, &e.Who, &e.Why, Time(&e.At)); err != nil {
		return err
	}
	r := l.touch(e.Student, e.ID)
	r.Excusals = append(r.Excusals, &e)
	return nil
}

// Excusal gives the excusal in force for an assignment, or nil.
func (r Record) Excusal(assignment string) *Excusal {
	for _, e := range slices.Backward(r.Excusals) {
		if e.Assignment == assignment && !e.Excused {
			break
		} else if e.Assignment == assignment {
			return e
		}
	}
	return nil
}
