package gradebook

import (
	"context"
	"crypto/rand"
	"database/sql"
	"embed"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/gofrs/flock"
)

// A file that has been released never changes: a new one follows it.
//
//go:embed migrations/*.sql
var migrationFiles embed.FS

// migrations lists the steps from an empty database. The schema's version is the number taken.
func migrations() (steps []string) {
	names, _ := fs.Glob(migrationFiles, "migrations/*.sql") // embedded files cannot fail
	for _, name := range names {
		text, _ := migrationFiles.ReadFile(name)
		steps = append(steps, string(text))
	}
	return steps
}

// prepare brings the schema up to date. It writes nothing to a book that it cannot read.
func (b *Book) prepare(ctx context.Context, steps []string, mayCreate bool) error {
	err := b.Exclusively(ctx, func() error {
		version, err := b.knownVersion(ctx, steps)
		if err == nil && IsPostgres(b.address) {
			err = b.checkPrivilege(ctx)
		}
		switch {
		case err != nil && (!mayCreate || !errors.Is(err, ErrMissing)):
			return err
		case version < len(steps):
			if err := b.migrate(ctx, func(tx *sql.Tx) error { return upgrade(ctx, tx, version, steps) }); err != nil {
				return err
			}
		}
		return b.readSeed(ctx)
	})
	if errors.Is(err, fs.ErrPermission) && !IsPostgres(b.address) { // the lock is another user's
		return fmt.Errorf("%w to you (%w), and this command writes to it; run it as the file's owner", errReadOnly, err)
	}
	return err
}

func (b *Book) checkPrivilege(ctx context.Context) error {
	var writes bool
	err := b.DB.QueryRowContext(ctx, `SELECT has_table_privilege('book', 'UPDATE') AND current_setting('transaction_read_only') = 'off'`).Scan(&writes)
	if err == nil && !writes {
		return fmt.Errorf("%w, and this command writes to it; connect as a user who may write", errReadOnly)
	}
	return err
}

func (b *Book) readSeed(ctx context.Context) error {
	return b.DB.QueryRowContext(ctx, `SELECT seed FROM book`).Scan(&b.seed)
}

// knownVersion gives the version of a schema that is one of the steps.
func (b *Book) knownVersion(ctx context.Context, steps []string) (int, error) {
	version, err := b.version(ctx)
	if err == nil && version > len(steps) {
		err = fmt.Errorf("it was written by a newer Lockstep (schema %d, and this one knows %d); upgrade Lockstep to open it", version, len(steps))
	}
	return version, err
}

func (b *Book) version(ctx context.Context) (version int, err error) {
	query := `SELECT count(*), count(*) FILTER (WHERE name = 'book') FROM sqlite_schema`
	if IsPostgres(b.address) {
		query = `SELECT 0, count(to_regclass('book'))` // a server's database may hold other things
	}
	var all, ours int
	switch err := b.DB.QueryRowContext(ctx, query).Scan(&all, &ours); {
	case err != nil:
		return 0, err
	case ours == 0 && all > 0:
		return 0, errors.New("this database is not a gradebook; name another file")
	case ours == 0:
		return 0, errEmpty
	}
	err = b.DB.QueryRowContext(ctx, `SELECT schema_version FROM book`).Scan(&version)
	return version, err
}

// migrate makes all of a change to the schema, or none.
func (b *Book) migrate(ctx context.Context, change func(*sql.Tx) error) error {
	if !IsPostgres(b.address) {
		if _, err := b.DB.ExecContext(ctx, `PRAGMA journal_mode = WAL`); err != nil {
			return err
		}
	}
	tx, err := b.DB.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer tx.Rollback() //nolint:errcheck // it does nothing after a commit
	if err := change(tx); err != nil {
		return err
	}
	return tx.Commit()
}

func upgrade(ctx context.Context, tx *sql.Tx, from int, steps []string) error {
	if from == 0 {
		if err := found(ctx, tx); err != nil {
			return err
		}
	}
	for i, step := range steps[from:] {
		if _, err := tx.ExecContext(ctx, step); err != nil {
			return fmt.Errorf("upgrading to schema %d: %w", from+i+1, err)
		}
	}
	_, err := tx.ExecContext(ctx, `UPDATE book SET schema_version = $1`, len(steps))
	return err
}

func found(ctx context.Context, tx *sql.Tx) error {
	var random [8]byte
	_, _ = rand.Read(random[:])                        // it never fails
	seed := binary.BigEndian.Uint64(random[:])>>11 | 1 // 53 bits survive every reader of JSON
	if _, err := tx.ExecContext(ctx, `CREATE TABLE book (schema_version INTEGER NOT NULL, revision BIGINT NOT NULL, seed BIGINT NOT NULL)`); err != nil {
		return err
	}
	_, err := tx.ExecContext(ctx, `INSERT INTO book VALUES (0, 0, $1)`, int64(seed))
	return err
}

// Exclusively runs change while no other process is in this method. It is for changes to the schema.
func (b *Book) Exclusively(ctx context.Context, change func() error) error {
	return b.Alone(ctx, "lock", change)
}

// Alone runs job while nobody else holds the lock of that name. A process that dies lets go of it.
func (b *Book) Alone(ctx context.Context, name string, job func() error) error {
	if !IsPostgres(b.address) {
		lock := flock.New(b.address + "-" + name)
		if _, err := lock.TryLockContext(ctx, 10*time.Millisecond); err != nil {
			return err
		}
		defer lock.Close()
		return job()
	}
	holder, err := b.DB.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer holder.Rollback() //nolint:errcheck // it only frees the lock
	if _, err := holder.ExecContext(ctx, `SELECT pg_advisory_xact_lock(hashtext($1))`, "lockstep "+name); err != nil {
		return err
	}
	return job()
}
