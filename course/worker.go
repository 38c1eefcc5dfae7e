package course

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/queue"
	"lockstep/grader"
)

func newWorkerCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "worker",
		Short: "Lend this machine to a course's grading",
		Long: `Worker takes the jobs that grade and serve put in the queue, until it is stopped. It needs
only the gradebook's address: no course folder, no token and no access to any repository.

It must be the same version of Lockstep as the command that queues the jobs. If it is
killed, others take up its jobs within seconds.`,
		Example:           "  lockstep worker --database postgres://lockstep@db.example.edu/mpp",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var at place
	var machine workerOptions
	at.addFlags(cmd)
	machine.addFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return work(cmd.Context(), cmd.OutOrStdout(), at, machine) }
	return cmd
}

func work(ctx context.Context, out io.Writer, at place, machine workerOptions) error {
	if machine.workers == 0 {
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

func (p place) openForWorker(ctx context.Context) (*gradebook.Book, error) {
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

// workerOptions says how this machine runs students' code.
type workerOptions struct {
	noSandbox bool
	workers   int
}

func (o *workerOptions) addFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&o.noSandbox, "no-sandbox", false, "run students' code unconfined, with all your rights")
	cmd.Flags().IntVar(&o.workers, "workers", -1, "grade `N` exercises at a time here; 0 leaves them to other machines")
	cmd.Flags().Lookup("workers").DefValue = "one more than the cores"
}

// prepare makes sure that this machine can grade. The caller must call run, which takes jobs until its context ends.
func (o workerOptions) prepare(ctx context.Context, book *gradebook.Book, jobs *queue.Queue) (run func(context.Context) error, err error) {
	if o.workers == 0 {
		return func(ctx context.Context) error { <-ctx.Done(); return nil }, nil
	}
	open := grader.OpenSandboxed
	if o.noSandbox {
		open = grader.Open
	}
	session, err := open(ctx)
	if err != nil && !o.noSandbox && ctx.Err() == nil {
		return nil, fmt.Errorf("%w\n`lockstep doctor` says what this machine lacks. For code that you trust, there is --no-sandbox", err)
	} else if err != nil {
		return nil, err
	}
	session.ForgetSubmissions()
	slots := o.workers
	if slots < 0 {
		slots = session.Cores() + 1 // one is always between two children
	}
	return func(ctx context.Context) error {
		defer session.Close()
		return jobs.Work(ctx, &queue.Grader{Book: book, Session: session}, slots)
	}, nil
}
