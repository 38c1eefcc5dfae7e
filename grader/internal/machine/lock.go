// Package machine keeps benchmarks apart from all other grading, in this process and in others.
// It is a reader-writer lock made of two lock files, which the system frees if a holder dies.
package machine

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

// PathVariable names the environment variable that moves the lock file.
const PathVariable = "LOCKSTEP_BENCH_LOCK"

const retryDelay = 10 * time.Millisecond

// Lock stands for the machine's cores.
type Lock struct {
	Path     string
	Patience time.Duration // the longest wait, since a holder may have been suspended
}

// Default is the lock that all of a user's processes agree on.
func Default() Lock {
	path := os.Getenv(PathVariable)
	if path == "" {
		path = filepath.Join(writableDir(), "lockstep-bench.lock")
	}
	return Lock{Path: path, Patience: 30 * time.Second}
}

// writableDir allows for containers whose user has no home.
func writableDir() string {
	if dir, err := os.UserCacheDir(); err == nil {
		if info, err := os.Stat(dir); err == nil && info.IsDir() {
			return dir
		}
	}
	return os.TempDir()
}

// Share waits until no benchmark runs or waits, and keeps new ones from starting.
func (l Lock) Share(ctx context.Context) (release func(), err error) {
	return l.acquire(ctx, (*flock.Flock).TryRLockContext)
}

// Own waits until nobody else holds the lock, and keeps it so.
func (l Lock) Own(ctx context.Context) (release func(), err error) {
	return l.acquire(ctx, (*flock.Flock).TryLockContext)
}

type locker func(*flock.Flock, context.Context, time.Duration) (bool, error)

// acquire waits inside a turnstile that everybody must pass. So a benchmark waits only for those
// who came before it, however many keep arriving.
func (l Lock) acquire(ctx context.Context, enter locker) (release func(), err error) {
	if err := os.MkdirAll(filepath.Dir(l.Path), 0o755); err != nil {
		return nil, l.explain(err)
	}
	ctx, cancel := context.WithTimeout(ctx, l.Patience)
	defer cancel()

	turnstile := flock.New(l.Path+".turnstile", flock.SetPermissions(0o644))
	if _, err := turnstile.TryLockContext(ctx, retryDelay); err != nil {
		return nil, l.explain(err)
	}
	defer turnstile.Close()

	room := flock.New(l.Path, flock.SetPermissions(0o644))
	if _, err := enter(room, ctx, retryDelay); err != nil {
		return nil, l.explain(err)
	}
	return func() { room.Close() }, nil
}

func (l Lock) explain(err error) error {
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("other grading held %s for %v; try again when it has ended", l.Path, l.Patience)
	}
	return fmt.Errorf("cannot lock out other grading: %w; set %s to a file that can be written", err, PathVariable)
}
