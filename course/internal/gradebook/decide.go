package gradebook

import (
	"context"
	"errors"
	"strings"
)

var errOvertaken = errors.New("another decision came first")

// Decide runs the write that check gives. If staff decide anything between the two, in any process, it
// checks again. So no decision rests on a view that lacks an earlier one.
func (b *Book) Decide(ctx context.Context, check func(*Ledger) (func(*Tx) error, error)) error {
	for {
		var checked int64
		var record func(*Tx) error
		err := b.View(ctx, func(l *Ledger) (err error) {
			checked = l.Revision()
			record, err = check(l)
			return err
		})
		if err != nil {
			return err
		}
		err = b.Write(ctx, func(tx *Tx) error {
			if last, err := tx.lastDecision(ctx); err != nil {
				return err
			} else if last > checked {
				return errOvertaken
			}
			return record(tx)
		})
		if !errors.Is(err, errOvertaken) {
			return err
		}
	}
}

// lastDecision gives the id of the newest thing that staff have decided on a student.
func (tx *Tx) lastDecision(ctx context.Context) (id int64, err error) {
	var newest []string
	for _, table := range []string{"overrides", "extensions", "excusals", "marks", "comments", "rulings", "redatings", "renames", "placements", "releases"} {
		newest = append(newest, `SELECT max(id) AS id FROM `+table)
	}
	err = tx.QueryRowContext(ctx, `SELECT coalesce(max(id), 0) FROM (`+strings.Join(newest, " UNION ALL ")+`) AS newest`).Scan(&id)
	return id, err
}
