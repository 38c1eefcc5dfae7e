package queue

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"lockstep/course/internal/gradebook"
	"lockstep/grader"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
	"lockstep/internal/scratch"
)

// Grader is the [Examiner] that runs students' code. All that it needs is in the gradebook.
type Grader struct {
	Book    *gradebook.Book
	Session *grader.Session
}

// Examine implements [Examiner].
func (g Grader) Examine(ctx context.Context, t gradebook.Task, reference string) ([]report.Check, error) {
	basis, err := g.Book.Basis(ctx, t.Basis)
	if err != nil {
		return nil, err
	}
	source, err := g.Book.Source(ctx, t.Source)
	if err != nil {
		return nil, err
	}
	attempt := g.Session.LoadSnapshot(ctx, source, basis.Exercise)
	defer attempt.Close()
	plan := grader.Plan{Seed: g.Book.Seed(), Effort: basis.Effort}
	if t.Stage != gradebook.Checked {
		return g.bench(ctx, attempt, plan, t, reference)
	}
	if engine := grader.Engine(basis.Exercise); engine != basis.Engine {
		return nil, fmt.Errorf("this worker is Lockstep %s, and the work is judged by %s", grader.Version(), basis.Version)
	}
	plan.Skip, plan.DeferBench = basis.Skip, true
	checks, err := verdicts(attempt.Grade(ctx, plan))
	for _, c := range checks {
		// A report is for good, so it must not depend on what this machine lacks.
		if c.Waived && c.Name != exercise.Bench && !slices.Contains(basis.Skip, c.Name) {
			return nil, fmt.Errorf("%s cannot run here: %s", c.Name, c.Reason)
		}
	}
	return checks, err
}

// bench completes the report that the first stage has left.
func (g Grader) bench(ctx context.Context, attempt *grader.Attempt, plan grader.Plan, t gradebook.Task, reference string) ([]report.Check, error) {
	checks, err := g.Book.Checks(ctx, gradebook.Task{Basis: t.Basis, Source: t.Source})
	if err != nil {
		return nil, err
	}
	if reference != "" {
		folder, err := g.unpack(ctx, reference)
		if err != nil {
			return nil, err
		}
		defer folder.Remove() //nolint:errcheck // a later run sweeps what is left
		plan.Reference = folder.Path
	}
	plan.Skip = grader.AllBut(exercise.Bench)
	timed, err := verdicts(attempt.Grade(ctx, plan))
	if err != nil {
		return nil, err
	}
	isBench := func(c report.Check) bool { return c.Name == exercise.Bench }
	bench := timed[slices.IndexFunc(timed, isBench)]
	if bench.Status == report.Skip && !bench.Waived {
		return nil, fmt.Errorf("bench did not run: %s", bench.Reason)
	}
	checks[slices.IndexFunc(checks, isBench)] = bench
	return checks, nil
}

func (g Grader) unpack(ctx context.Context, hash string) (*scratch.Folder, error) {
	source, err := g.Book.Source(ctx, hash)
	if err != nil {
		return nil, err
	}
	folder, err := scratch.New()
	if err != nil {
		return nil, err
	}
	if err := os.CopyFS(folder.Path, source.Submission().Files); err != nil {
		return nil, errors.Join(err, folder.Remove())
	}
	return folder, nil
}

func verdicts(result report.Exercise) ([]report.Check, error) {
	if result.Status == report.Error {
		return nil, errors.New(result.Reason)
	}
	return result.Checks, nil
}
