package gradebook

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// Backup writes the book, as it is at one moment, to one SQLite file. Others may write meanwhile.
// The file appears whole or not at all, and replaces only an earlier backup of this book.
func (b *Book) Backup(ctx context.Context, file string) error {
	if target, err := filepath.EvalSymlinks(file); err == nil {
		file = target
	}
	if err := b.mayReplace(ctx, file); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp(filepath.Dir(file), ".lockstep-backup-")
	if err != nil {
		return fmt.Errorf("cannot write %s: %w; check that its folder exists, and is writable", file, errors.Unwrap(err))
	}
	defer os.RemoveAll(scratch)
	backup, err := b.copyTo(ctx, filepath.Join(scratch, "backup.db"), nil)
	if err != nil {
		return err
	}
	if err := backup.Close(); err != nil {
		return err
	}
	if hasLog(backup.address) { // closing does not tell of a full disk
		return fmt.Errorf("cannot write all of %s; check that its disk has room", file)
	}
	return os.Rename(backup.address, file)
}

func (b *Book) mayReplace(ctx context.Context, file string) error {
	if hasLog(file) {
		return fmt.Errorf("%s is a database in use; give the backup another name", file)
	}
	there, err := Peek(ctx, file)
	if errors.Is(err, ErrMissing) {
		return nil
	} else if err != nil {
		return fmt.Errorf("%s exists, and is no backup that this one may replace; give another name (%w)", file, err)
	}
	defer there.Close()
	theirs, err := there.Identity(ctx)
	if err != nil {
		return err
	}
	ours, err := b.Identity(ctx)
	if err == nil && (theirs.Course != ours.Course || theirs.Revision > ours.Revision) {
		return fmt.Errorf("%s holds records that this gradebook lacks; give the backup another name", file)
	}
	return err
}

// Restore fills an empty database from a backup, which it leaves as it is. See [Identity] for moves.
func Restore(ctx context.Context, backup, address string, moves int) (*Book, error) {
	from, _, err := peek(ctx, backup)
	if err != nil {
		return nil, err
	}
	defer from.Close()
	return from.copyTo(ctx, address, &moves)
}

// copyTo fills an empty database with b's rows and upgrades them, all or nothing.
func (b *Book) copyTo(ctx context.Context, address string, moves *int) (*Book, error) {
	to := &Book{address: address, ledger: newLedger(), seed: b.seed}
	err := to.start(true, func() error {
		return to.Exclusively(ctx, func() error {
			if _, err := to.version(ctx); err == nil {
				return errors.New("a backup fills only an empty database, and this holds a gradebook; move it away, or name another")
			} else if !errors.Is(err, ErrMissing) {
				return err
			}
			return to.migrate(ctx, func(tx *sql.Tx) error {
				if err := b.pour(ctx, tx); err != nil {
					return err
				}
				_, err := tx.ExecContext(ctx, `UPDATE book SET moves = coalesce($1, moves)`, moves)
				return err
			})
		})
	})
	if err != nil {
		return nil, err
	}
	return to, nil
}

func (b *Book) pour(ctx context.Context, to *sql.Tx) error {
	from, err := b.snapshot(ctx)
	if err != nil {
		return err
	}
	defer from.Rollback() //nolint:errcheck // it only reads
	var version int
	if err := from.QueryRowContext(ctx, `SELECT schema_version FROM book`).Scan(&version); err != nil {
		return err
	}
	steps := migrations()
	if version < 1 || version > len(steps) {
		return fmt.Errorf("%s has schema %d, which this Lockstep does not know", b, version)
	}
	tables, err := schema(ctx, steps[:version])
	if err != nil {
		return err
	}
	if err := upgrade(ctx, to, 0, steps[:version]); err != nil {
		return err
	}
	for _, t := range tables {
		if err := t.copy(ctx, from, to); err != nil {
			return fmt.Errorf("copying %s from %s: %w", t.name, b, err)
		}
	}
	return upgrade(ctx, to, version, steps)
}

func (t table) copy(ctx context.Context, from, to *sql.Tx) error {
	var names, places []string
	var cells []any
	for i, c := range t.columns {
		names, places, cells = append(names, c.name), append(places, fmt.Sprint("$", i+1)), append(cells, new(any))
		if c.kind == "BOOLEAN" { // SQLite gives a number, which PostgreSQL would refuse
			cells[i] = new(sql.NullBool)
		}
	}
	list := strings.Join(names, ", ")
	if _, err := to.ExecContext(ctx, `DELETE FROM `+t.name); err != nil {
		return err
	}
	insert, err := to.PrepareContext(ctx, `INSERT INTO `+t.name+` (`+list+`) VALUES (`+strings.Join(places, ", ")+`)`)
	if err != nil {
		return err
	}
	defer insert.Close()
	rows, err := from.QueryContext(ctx, `SELECT `+list+` FROM `+t.name)
	if err != nil {
		return err
	}
	values := make([]any, len(cells))
	return Each(rows, func() error {
		if err := rows.Scan(cells...); err != nil {
			return err
		}
		for i, cell := range cells {
			if values[i] = cell; t.columns[i].kind != "BOOLEAN" {
				values[i] = *cell.(*any)
			}
		}
		_, err := insert.ExecContext(ctx, values...)
		return err
	})
}
