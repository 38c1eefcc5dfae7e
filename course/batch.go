package course

import (
	"cmp"
	"context"
	"io"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"lockstep/course/internal/queue"
	"lockstep/course/internal/roster"
)

// Fetching mostly waits for the network.
const fetchesAtOnce = 8

// batch is one run of grade.
type batch struct {
	*class
	students []roster.Student
	plan     queue.Scope
	machine  WorkerOptions
	stderr   io.Writer
}

// run grades while it fetches, until nothing is left. Fetch may be nil.
func (b *batch) run(ctx context.Context, fetch fetcher) error {
	progress := startProgress(b.stderr)
	defer progress.stop()
	var fetched atomic.Int64
	var fetchErr error
	arrived := make(chan struct{})
	go func() {
		defer close(arrived)
		if fetch != nil {
			fetchErr = b.fetchAll(ctx, fetch, &fetched)
		}
	}()
	err := b.drain(ctx, arrived, func(state queue.State) {
		if fetch == nil {
			progress.show(0, 0, state)
		} else {
			progress.show(int(fetched.Load()), len(b.students), state)
		}
	})
	<-arrived // even if nothing can be graded here, the time of fetching matters
	return cmp.Or(err, fetchErr)
}

func (b *batch) fetchAll(ctx context.Context, fetch fetcher, fetched *atomic.Int64) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(fetchesAtOnce)
	for _, s := range b.students {
		group.Go(func() error {
			defer fetched.Add(1)
			return fetch(ctx, s)
		})
	}
	return group.Wait()
}

// drain works the queue. This machine's worker starts only once there is something to do.
func (b *batch) drain(ctx context.Context, arrived <-chan struct{}, show func(queue.State)) error {
	jobs, err := queue.Open(ctx, b.Book)
	if err != nil {
		return err
	}
	defer jobs.Close()
	coordinator, err := jobs.Coordinate(b.plan)
	if err != nil {
		return err
	}
	var worker sync.WaitGroup
	defer worker.Wait()
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	started := false
	err = coordinator.Drain(ctx, arrived, func(state queue.State) error {
		if show(state); started || state.Idle() {
			return nil
		}
		run, err := b.machine.prepare(ctx, b.Book, jobs)
		if started = err == nil; started {
			worker.Go(func() { stop(run(ctx)) })
		}
		return err
	})
	if err != nil {
		return cmp.Or(context.Cause(ctx), err)
	}
	return nil
}
