package queue

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver"

	"lockstep/course/internal/gradebook"
	"lockstep/grader/report"
)

// Examiner carries out tasks. Its error is a fault of ours or of the machine, never a verdict.
type Examiner interface {
	Examine(ctx context.Context, t gradebook.Task, reference string) ([]report.Check, error)
}

// Work takes jobs, so many at a time, until ctx ends. It then hands back those that it has begun.
func (q *Queue) Work(ctx context.Context, examiner Examiner, slots int) error {
	host, _ := os.Hostname()
	self := gradebook.Worker{Name: fmt.Sprintf("%.60s-%d-%.4s", host, os.Getpid(), rand.Text()), Version: q.version, Slots: slots}
	workers := river.NewWorkers()
	river.AddWorker(workers, &worker{book: q.book, examiner: examiner})
	client, err := river.NewClient(q.driver, &river.Config{
		ID: self.Name, Workers: workers, Logger: q.logger,
		Queues:     map[string]river.QueueConfig{q.name(gradebook.Checked): {MaxWorkers: slots}, q.name(gradebook.Timed): {MaxWorkers: 1}},
		JobTimeout: q.timeout, FetchCooldown: 5 * time.Millisecond, FetchPollInterval: 100 * time.Millisecond,
		CompletedJobRetentionPeriod: time.Hour,
	})
	if err != nil {
		return err
	}
	if err := q.book.Beat(ctx, self); err != nil {
		return err
	}
	defer q.book.Leave(context.WithoutCancel(ctx), self.Name) //nolint:errcheck // silence says the same
	if err := client.Start(ctx); err != nil {
		return err
	}
	for beats := time.Tick(heartbeat); ; {
		select {
		case <-client.Stopped():
			return nil
		case <-beats:
			_ = q.book.Beat(ctx, self) // if the database is away, the next beat may find it back
		}
	}
}

type worker struct {
	river.WorkerDefaults[job]
	book     *gradebook.Book
	examiner Examiner
}

func (w *worker) Work(ctx context.Context, j *river.Job[job]) error {
	if _, err := w.book.Checks(ctx, j.Args.Task); !errors.Is(err, sql.ErrNoRows) {
		return err // nil if somebody else has done it
	}
	checks, fault := w.examine(ctx, j.Args)
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		fault = errors.New("grading took too long, and was stopped")
	} else if ctx.Err() != nil {
		return river.JobCancel(context.Cause(ctx))
	}
	ctx = context.WithoutCancel(ctx)
	return w.book.Write(ctx, func(tx *gradebook.Tx) (err error) {
		if fault != nil {
			err = tx.Fault(ctx, j.Args.Task, fault.Error())
		} else {
			err = tx.File(ctx, j.Args.Task, checks)
		}
		if err == nil {
			_, err = river.JobCompleteTx[riverdriver.Driver[*sql.Tx]](ctx, tx.Tx, j)
		}
		return err
	})
}

func (w *worker) examine(ctx context.Context, j job) (checks []report.Check, err error) {
	defer func() {
		if value := recover(); value != nil {
			err = fmt.Errorf("the grader crashed: %v", value)
		}
	}()
	return w.examiner.Examine(ctx, j.Task, j.Reference)
}
