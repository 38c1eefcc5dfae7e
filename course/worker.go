package course

import (
	"context"
	"errors"
	"fmt"
	"io"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/queue"
	"lockstep/grader"
)

// Work takes jobs from a course's queue until ctx ends.
func Work(ctx context.Context, out io.Writer, at Place, machine WorkerOptions) error {
	if machine.Workers == 0 {
		return errors.New("--workers 0 would leave a worker nothing to do")
	}
	book, err := at.openForWorker(ctx)
	if err != nil {
		return err
	}
	defer book.Close()
	jobs, err := queue.Open(ctx, book)
	if err != nil {
		return err
	}
	defer jobs.Close()
	run, err := machine.prepare(ctx, book, jobs)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "Lockstep %s takes jobs from %s. Ctrl-C stops it.\n", grader.Version(), book)
	return run(ctx)
}

func (p Place) openForWorker(ctx context.Context) (*gradebook.Book, error) {
	if p.address() != "" {
		return gradebook.Open(ctx, p.address())
	}
	c, err := p.readCourse()
	if err != nil {
		return nil, fmt.Errorf("%w\nA worker needs no course folder if you give it --database", err)
	}
	err = c.openBook(ctx, gradebook.Open)
	return c.Book, err
}

// WorkerOptions says how this machine runs students' code.
type WorkerOptions struct {
	NoSandbox bool
	Workers   int
}

// prepare makes sure that this machine can grade. The caller must call run, which takes jobs until its context ends.
func (o WorkerOptions) prepare(ctx context.Context, book *gradebook.Book, jobs *queue.Queue) (run func(context.Context) error, err error) {
	if o.Workers == 0 {
		return func(ctx context.Context) error { <-ctx.Done(); return nil }, nil
	}
	open := grader.OpenSandboxed
	if o.NoSandbox {
		open = grader.Open
	}
	session, err := open(ctx)
	if err != nil && !o.NoSandbox && ctx.Err() == nil {
		return nil, fmt.Errorf("%w\n`lockstep doctor` says what this machine lacks. For code that you trust, there is --no-sandbox", err)
	} else if err != nil {
		return nil, err
	}
	session.ForgetSubmissions()
	slots := o.Workers
	if slots < 0 {
		slots = session.Cores() + 1 // one is always between two children
	}
	return func(ctx context.Context) error {
		defer session.Close()
		return jobs.Work(ctx, &queue.Grader{Book: book, Session: session}, slots)
	}, nil
}
