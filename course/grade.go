package course

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"lockstep/course/internal/queue"
	"lockstep/course/internal/regrading"
	"lockstep/course/internal/roster"
	"lockstep/internal/exercise"
)

// GradeOptions are the flags of grade.
type GradeOptions struct {
	Place
	WorkerOptions
	From, At, Commit, Reference string
	Students, Skip              []string
	Regrade, DryRun, AllowLower bool
	Post                        bool
	By                          string
}

func (o GradeOptions) validate() error {
	switch {
	case o.DryRun && o.Post:
		return errors.New("to see what would be posted, run grade, and then post --dry-run")
	case (o.DryRun || o.AllowLower) && !o.Regrade:
		return errors.New("--dry-run and --allow-lower go with --regrade")
	case o.DryRun && (o.From != "" || o.Commit != "" || o.At != ""):
		return errors.New("a dry run fetches nothing; run grade with --from, --commit or --at first, which keeps the work")
	case o.Commit != "" && (len(o.Students) != 1 || o.At == "" || o.From != ""):
		return errors.New("--commit takes one --student and the --at that it counts at, and no --from")
	case slices.ContainsFunc(o.Skip, func(check string) bool { return check != string(exercise.Bench) }):
		return errors.New("--skip can only put off bench; to do without a check for good, set skip in the course file")
	case len(o.Skip) > 0 && o.Regrade:
		return errors.New("a regrade compares final scores, so it cannot skip bench")
	}
	return nil
}

// useReference lets a flag replace the course's reference.
func (c *class) useReference(flag string) (err error) {
	if flag != "" {
		if c.Reference, err = filepath.Abs(flag); err != nil {
			return err
		}
	}
	if info, err := os.Stat(c.Reference); c.Reference != "" && (err != nil || !info.IsDir()) {
		return fmt.Errorf("%s: no such folder; the reference is the folder of Lockstep's solutions, reference/", c.Reference)
	}
	return nil
}

// Grade fetches and grades the named assignments, or all.
func Grade(ctx context.Context, stdout, stderr io.Writer, names []string, opts GradeOptions) error {
	if err := opts.validate(); err != nil {
		return err
	}
	c, err := opts.open(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	c.mentionRosterNotes(stderr)
	b := batch{class: c, machine: opts.WorkerOptions, stderr: stderr, plan: queue.Scope{Course: c.Course, SkipBench: len(opts.Skip) > 0}}
	var students []roster.Student
	if b.plan.Assignments, err = c.assignments(names); err != nil {
		return err
	}
	if err := c.checkDecided(b.plan.Assignments); err != nil {
		return err
	}
	if students, err = c.students(opts.Students); err != nil {
		return err
	}
	b.students, b.plan.Students = students, studentIDs(students)
	if err := c.useReference(opts.Reference); err != nil {
		return err
	}
	if opts.Post {
		if err := c.connect(waitingOn(stderr)); err != nil {
			return err
		}
	}
	var fetch fetcher
	if !opts.Regrade || opts.From != "" || opts.At != "" {
		if fetch, err = c.fetcher(ctx, stderr, b.plan.Assignments, len(names) > 0, opts); err != nil {
			return err
		}
	}
	var holds []regrading.Need
	if opts.Regrade {
		err = b.regrade(ctx, stdout, fetch, opts)
	} else if holds, err = regrading.Admit(ctx, c.Book, c.Course, b.plan.Assignments); err == nil {
		err = b.run(ctx, fetch)
	}
	if err != nil || opts.DryRun {
		return err
	}
	if err := c.mentionRedate(ctx, stderr, names, opts); err != nil {
		return err
	}
	if err = b.close(ctx, stdout, holds); opts.Post {
		err = errors.Join(err, c.post(ctx, stdout, students))
	}
	return err
}
