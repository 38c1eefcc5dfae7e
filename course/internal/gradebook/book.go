// Package gradebook stores what a course has received and decided, in SQLite or PostgreSQL.
// Submissions, reports and decisions are only ever added. Scores are not stored: package standing
// works them out, so that a change of points or dates needs no grading.
package gradebook

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"

	_ "github.com/jackc/pgx/v5/stdlib" // the driver "pgx"
	_ "modernc.org/sqlite"             // the driver "sqlite"
)

// Book is an open gradebook. It is safe for concurrent use, by many processes too.
type Book struct {
	// DB has one connection on SQLite: close rows, and end a transaction, before the next query.
	DB      *sql.DB
	address string
	seed    uint64

	mu     sync.RWMutex
	ledger *Ledger
}

// Open opens the gradebook at a file name or a postgres:// address, and makes or upgrades it if need be.
func Open(ctx context.Context, address string) (*Book, error) {
	return open(ctx, address, migrations())
}

func open(ctx context.Context, address string, steps []string) (*Book, error) {
	b := &Book{address: address, ledger: newLedger()}
	err := b.connect()
	if err == nil {
		if err = b.prepare(ctx, steps); err != nil {
			b.DB.Close()
		}
	}
	if err != nil {
		return nil, fmt.Errorf("gradebook %s: %w", b, err)
	}
	return b, nil
}

// IsPostgres reports whether an address names a server and not a file.
func IsPostgres(address string) bool {
	return strings.HasPrefix(address, "postgres://") || strings.HasPrefix(address, "postgresql://")
}

func (b *Book) connect() (err error) {
	if IsPostgres(b.address) {
		if b.DB, err = sql.Open("pgx", b.address); err == nil {
			b.DB.SetMaxOpenConns(4) // so that twenty workers fit PostgreSQL's default of 100
			b.DB.SetMaxIdleConns(4)
		}
		return err
	}
	if strings.Contains(b.address, "://") {
		return errors.New("give a file name, or an address that starts with postgres://")
	}
	if b.address, err = filepath.Abs(b.address); err != nil {
		return err
	}
	// SQLite would let others read the file, and it holds the seed.
	if file, err := os.OpenFile(b.address, os.O_CREATE|os.O_EXCL, 0o600); err == nil {
		file.Close()
	} else if !errors.Is(err, os.ErrExist) {
		return err
	}
	name := url.URL{
		Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(b.address), "/"),
		RawQuery: "_pragma=busy_timeout(60000)&_pragma=foreign_keys(1)&_txlock=immediate",
	}
	if b.DB, err = sql.Open("sqlite", name.String()); err == nil {
		b.DB.SetMaxOpenConns(1)
	}
	return err
}

// Close ends the connections.
func (b *Book) Close() error { return b.DB.Close() }

// Address is what the book was opened with. It may hold a password; String does not.
func (b *Book) Address() string { return b.address }

func (b *Book) String() string {
	if !strings.Contains(b.address, "://") {
		return b.address
	}
	u, err := url.Parse(b.address)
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

// Write runs change in a transaction. Writers take turns, on both databases, so ids appear in
// order and what change reads stays true until it ends.
func (b *Book) Write(ctx context.Context, change func(*Tx) error) error {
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
