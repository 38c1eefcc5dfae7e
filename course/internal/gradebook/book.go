// Package gradebook stores what a course has received and decided, in SQLite or PostgreSQL.
// Submissions, reports and decisions are only ever added. Scores are not stored: package scoring
// works them out, so that a change of points or dates needs no grading.
package gradebook

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"strings"
	"sync"
)

// Book is an open gradebook. It is safe for concurrent use, by many processes too.
type Book struct {
	// DB has one connection on SQLite: close rows, and end a transaction, before the next query.
	DB      *sql.DB
	address string
	seed    uint64

	unwritable error  // why the book may only be read, if so
	scratch    string // the folder of a temporary copy that stands in for the book

	mu     sync.RWMutex
	ledger *Ledger
}

// Close ends the connections. It first moves what it can of SQLite's log into the file, so that
// the file alone is whole even if another process is killed later.
func (b *Book) Close() error {
	if !IsPostgres(b.address) && b.unwritable == nil {
		_, _ = b.DB.ExecContext(context.Background(), `PRAGMA wal_checkpoint(PASSIVE)`) // the log loses nothing if this fails
	}
	return errors.Join(b.DB.Close(), os.RemoveAll(b.scratch))
}

// Address is what the book was opened with. It may hold a password; String does not.
func (b *Book) Address() string { return b.address }

func (b *Book) String() string { return Redact(b.address) }

// Redact gives an address without its user, password and options.
func Redact(address string) string {
	if !strings.Contains(address, "://") {
		return address
	}
	u, err := url.Parse(address)
	if err != nil {
		return "at the given address"
	}
	return u.Scheme + "://" + u.Host + u.Path
}

// Seed is the grading seed. It was drawn when the book was made, and no student may see it.
func (b *Book) Seed() uint64 { return b.seed }

// Tx is a transaction that writes.
type Tx struct {
	*sql.Tx
	revision int64
}

// NextID gives an id that is larger than any before it, in any table.
func (tx *Tx) NextID() int64 {
	tx.revision++
	return tx.revision
}

// ReadOnly reports whether the book may only be read.
func (b *Book) ReadOnly() bool { return b.unwritable != nil }

// Writable says why the book may only be read, if so.
func (b *Book) Writable() error {
	if b.unwritable != nil {
		return fmt.Errorf("gradebook %s: %w", b, b.unwritable)
	}
	return nil
}

// Write runs change in a transaction. Writers take turns, on both databases, so ids appear in
// order and what change reads stays true until it ends.
func (b *Book) Write(ctx context.Context, change func(*Tx) error) error {
	if err := b.Writable(); err != nil {
		return err
	}
	begun, err := b.DB.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer begun.Rollback() //nolint:errcheck // it does nothing after a commit
	tx := &Tx{Tx: begun}
	if err := tx.QueryRowContext(ctx, `UPDATE book SET revision = revision RETURNING revision`).Scan(&tx.revision); err != nil {
		return err
	}
	if err := change(tx); err != nil {
		return err
	}
	if _, err := tx.ExecContext(ctx, `UPDATE book SET revision = $1`, tx.revision); err != nil {
		return err
	}
	return tx.Commit()
}

// Text makes a string fit for PostgreSQL, which refuses NUL and broken UTF-8.
func Text(s string) string {
	return strings.ToValidUTF8(strings.ReplaceAll(s, "\x00", "\uFFFD"), "\uFFFD")
}
