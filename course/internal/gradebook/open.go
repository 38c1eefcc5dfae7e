package gradebook

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	_ "github.com/jackc/pgx/v5/stdlib" // the driver "pgx"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

var (
	// ErrMissing says that an address holds no gradebook, nor anything else.
	ErrMissing = errors.New("there is no gradebook")
	errNoFile  = fmt.Errorf("the file is missing, so %w", ErrMissing)
	errEmpty   = fmt.Errorf("it is empty, so %w", ErrMissing)

	errReadOnly = errors.New("it is read-only")
)

// Open opens the gradebook at a file name or a postgres:// address, and upgrades it if need be.
func Open(ctx context.Context, address string) (*Book, error) {
	return open(ctx, address, migrations(), false)
}

// Create is like [Open], but makes the gradebook if it is missing.
func Create(ctx context.Context, address string) (*Book, error) {
	return open(ctx, address, migrations(), true)
}

// OpenToRead is like [Open], but takes a book that may only be read too.
func OpenToRead(ctx context.Context, address string) (*Book, error) {
	b, err := Open(ctx, address)
	if !errors.Is(err, errReadOnly) {
		return b, err
	}
	cause := errors.Unwrap(err)
	if b, err = Peek(ctx, address); err == nil {
		b.unwritable = cause
	}
	return b, err
}

// Peek opens a gradebook, and writes nothing to it or beside it. An older one is upgraded
// in a temporary copy.
func Peek(ctx context.Context, address string) (*Book, error) {
	b, version, err := peek(ctx, address)
	if err != nil || version == len(migrations()) {
		return b, err
	}
	defer b.Close()
	scratch, err := os.MkdirTemp("", "lockstep-gradebook-")
	if err != nil {
		return nil, err
	}
	upgraded, err := b.copyTo(ctx, filepath.Join(scratch, "gradebook.db"), nil)
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(scratch))
	}
	upgraded.address, upgraded.unwritable, upgraded.scratch = b.address, b.unwritable, scratch
	return upgraded, nil
}

func peek(ctx context.Context, address string) (b *Book, version int, err error) {
	b = &Book{address: address, ledger: newLedger(), unwritable: errReadOnly}
	err = b.start(false, func() error {
		if version, err = b.knownVersion(ctx, migrations()); err != nil {
			return err
		}
		return b.readSeed(ctx)
	})
	return b, version, err
}

func open(ctx context.Context, address string, steps []string, mayCreate bool) (*Book, error) {
	b := &Book{address: address, ledger: newLedger()}
	if err := b.start(mayCreate, func() error { return b.prepare(ctx, steps, mayCreate) }); err != nil {
		return nil, err
	}
	return b, nil
}

// start connects, and stays connected only if prepare succeeds.
func (b *Book) start(mayCreate bool, prepare func() error) error {
	err := b.connect(mayCreate)
	if err == nil {
		if err = prepare(); err != nil {
			b.DB.Close()
		}
	}
	if failure, ok := errors.AsType[*sqlite.Error](err); ok && failure.Code()&0xff == sqlite3.SQLITE_CANTOPEN {
		err = fmt.Errorf("%w; check that you may read the file, and any -wal and -shm beside it", err)
	}
	if err != nil {
		return fmt.Errorf("gradebook %s: %w", b, err)
	}
	return nil
}

// IsPostgres reports whether an address names a server and not a file.
func IsPostgres(address string) bool {
	return strings.HasPrefix(address, "postgres://") || strings.HasPrefix(address, "postgresql://")
}

func (b *Book) connect(mayCreate bool) (err error) {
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
	if err := b.findFile(mayCreate); err != nil {
		return err
	}
	name := url.URL{
		Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(b.address), "/"),
		RawQuery: "_pragma=busy_timeout(60000)&_pragma=foreign_keys(1)&_txlock=immediate&mode=" + b.mode(),
	}
	if b.DB, err = sql.Open("sqlite", name.String()); err == nil {
		b.DB.SetMaxOpenConns(1)
	}
	return err
}

func (b *Book) mode() string {
	switch {
	case !b.ReadOnly():
		return "rw"
	case hasLog(b.address):
		return "ro"
	}
	return "ro&immutable=1" // or SQLite would need to make a log
}

// hasLog reports whether a process has a file open, or was killed while it had.
func hasLog(file string) bool {
	if target, err := filepath.EvalSymlinks(file); err == nil {
		file = target
	}
	_, err := os.Stat(file + "-wal")
	return err == nil
}

// findFile checks that the file is fit for its use. It never opens one that exists, since closing
// that would drop SQLite's locks in this process.
func (b *Book) findFile(mayCreate bool) error {
	if mayCreate { // SQLite would let others read the file, and it holds the seed
		if file, err := os.OpenFile(b.address, os.O_CREATE|os.O_EXCL, 0o600); err == nil {
			file.Close()
		} else if !errors.Is(err, os.ErrExist) {
			return err
		}
	}
	switch info, err := os.Stat(b.address); {
	case errors.Is(err, fs.ErrNotExist):
		return errNoFile
	case err != nil:
		return err
	case info.IsDir():
		return errors.New("this is a folder; name the file in it")
	case info.Size() == 0 && !mayCreate: // SQLite would delete a log beside it
		return errEmpty
	case b.ReadOnly():
		return nil
	case info.Mode()&0o200 == 0:
		return fmt.Errorf("%w, and this command writes to it; make the file writable", errReadOnly)
	}
	probe, err := os.CreateTemp(filepath.Dir(b.address), filepath.Base(b.address)+"-probe")
	if err != nil {
		return fmt.Errorf("%w, since its folder takes no new file (%w), and this command writes to it; make the folder writable", errReadOnly, errors.Unwrap(err))
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}
