// Package queue gets grading done, on River. The gradebook, and not the queue, says what is left
// to do: a coordinator keeps a few jobs waiting, and a job that is lost is simply queued again.
// Each task has at most one report, so a job that runs twice does no harm.
package queue

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"fmt"
	"log/slog"
	"os"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"
	"github.com/riverqueue/river/riverdriver/riversqlite"
	"github.com/riverqueue/river/rivermigrate"

	"lockstep/course/internal/gradebook"
	"lockstep/grader"
)

const (
	heartbeat = time.Second
	// River would take an hour to notice that a worker is dead.
	deadAfter = 4 * time.Second
	// longestJob is far beyond the grader's own limits. Without any, River would never end a job
	// that hangs, or whose end a living worker failed to record.
	longestJob = 6 * time.Hour
)

// Queue is the job queue in a gradebook's database.
type Queue struct {
	book     *gradebook.Book
	driver   riverdriver.Driver[*sql.Tx]
	listener *pgxpool.Pool
	logger   *slog.Logger
	version  string        // only a worker of the same version takes a job
	timeout  time.Duration // of a job
}

// Open makes or upgrades River's tables. The caller must call Close.
func Open(ctx context.Context, book *gradebook.Book) (*Queue, error) {
	q := &Queue{
		book: book, driver: riversqlite.New(book.DB), version: grader.Version(), timeout: longestJob,
		logger: slog.New(quiet{slog.NewTextHandler(os.Stderr, &slog.HandlerOptions{Level: slog.LevelError}), ctx}),
	}
	if gradebook.IsPostgres(book.Address()) {
		var err error
		if q.listener, err = pgxpool.New(ctx, book.Address()); err != nil {
			return nil, err
		}
		q.driver = riverdatabasesql.NewWithPgxListener(book.DB, q.listener)
	}
	if err := book.Exclusively(ctx, func() error { return q.migrate(ctx) }); err != nil {
		q.Close()
		return nil, fmt.Errorf("the queue in %s: %w", book, err)
	}
	return q, nil
}

func (q *Queue) migrate(ctx context.Context) error {
	migrator, err := rivermigrate.New(q.driver, &rivermigrate.Config{Logger: q.logger})
	if err == nil {
		_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
	}
	return err
}

// Close leaves the gradebook open.
func (q *Queue) Close() {
	if q.listener != nil {
		q.listener.Close()
	}
}

// name gives the River queue for a task. Benchmarks have their own, since a machine runs one at a time.
func (q *Queue) name(stage gradebook.Stage) string {
	kind := "bench"
	if stage == gradebook.Checked {
		kind = "check"
	}
	return fmt.Sprintf("%s_%.6x", kind, sha256.Sum256([]byte(q.version)))
}

// discard ends a job that is running, which River's client will not do. Should its worker be alive
// after all, the report still counts.
func (q *Queue) discard(ctx context.Context, id int64) error {
	_, err := q.book.DB.ExecContext(ctx, `UPDATE river_job SET state = 'discarded', finalized_at = scheduled_at WHERE id = $1 AND state = 'running'`, id)
	return err
}

// job is a task as River carries it.
type job struct {
	gradebook.Task
	Reference string `json:"reference,omitempty"` // the hash of its source, if the task is to use it
}

func (job) Kind() string { return "grade" }

// quiet drops what River logs about work that was cancelled on purpose.
type quiet struct {
	slog.Handler
	running context.Context
}

func (q quiet) Enabled(ctx context.Context, level slog.Level) bool {
	return q.running.Err() == nil && ctx.Err() == nil && q.Handler.Enabled(ctx, level)
}
