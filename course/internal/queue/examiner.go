package queue

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"

	"lockstep/assignments"
	"lockstep/course/internal/gradebook"
	"lockstep/grader"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
	"lockstep/internal/scratch"
)

// Grader is the [Examiner] that runs students' code. All that it needs is in the gradebook.
type Grader struct {
	Book    *gradebook.Book
	Session *grader.Session

	controls sync.Map // of the reference's checks, by its task
}

// Examine implements [Examiner].
func (g *Grader) Examine(ctx context.Context, t gradebook.Task, reference string) ([]report.Check, error) {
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
	plan := grader.Settings{Seed: g.Book.Seed(), Effort: basis.Effort}
	if t.Stage != gradebook.Checked {
		return g.bench(ctx, attempt, plan, basis, t.Source, reference)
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
	if err == nil && reference != "" {
		err = g.control(ctx, basis, plan, checks, reference)
	}
	return checks, err
}

// control refuses a failure that the course's reference has no later. A wrong model or an endless
// loop in a course's family fails everybody, and nothing else tells that from a student's mistake.
func (g *Grader) control(ctx context.Context, basis *gradebook.Basis, plan grader.Settings, checks []report.Check, reference string) error {
	failedRun := func(c report.Check) bool {
		return c.Status == report.Fail && c.Name != exercise.Build && c.Name != exercise.Rules
	}
	if !slices.ContainsFunc(checks, failedRun) {
		return nil
	}
	key := gradebook.Task{Basis: basis.Name, Source: reference}
	known, ok := g.controls.Load(key)
	if !ok {
		source, err := g.Book.Source(ctx, reference)
		if err != nil {
			return err
		}
		attempt := g.Session.LoadSnapshot(ctx, source, basis.Exercise)
		defer attempt.Close()
		// Its own errors would quote its lines, and a fault can reach a student.
		if known, err = verdicts(attempt.Grade(ctx, plan)); err != nil {
			return fmt.Errorf("the course's reference cannot be graded; `lockstep selftest %s` shows why", basis.Exercise.ID)
		}
		g.controls.Store(key, known)
	}
	control := known.([]report.Check)
	if i := slices.IndexFunc(control, failedRun); i >= 0 && slices.ContainsFunc(checks[i:], failedRun) {
		return fmt.Errorf("the course's reference fails %s too, so the mistake may lie in %s/%s; `lockstep selftest %s` shows it",
			control[i].Name, assignments.FamiliesFolder, basis.Exercise.Family, basis.Exercise.ID)
	}
	return nil
}

// bench completes the report that the first stage has left. No other check runs again.
func (g *Grader) bench(ctx context.Context, attempt *grader.Attempt, plan grader.Settings, basis *gradebook.Basis, source, reference string) ([]report.Check, error) {
	checks, err := g.Book.Checks(ctx, gradebook.Task{Basis: basis.Name, Source: source})
	if err != nil {
		return nil, err
	}
	bench := &checks[slices.IndexFunc(checks, isBench)]
	// A regrade may have kept the report, and its thresholds mean something else to another engine.
	if grader.Engine(basis.Exercise) != basis.Engine {
		*bench = report.Check{Name: exercise.Bench, Status: report.Inconclusive, Reason: "only Lockstep " + basis.Version + " could time it"}
		return checks, nil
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
	if *bench = timed[slices.IndexFunc(timed, isBench)]; bench.Status == report.Skip && !bench.Waived {
		return nil, fmt.Errorf("bench did not run: %s", bench.Reason)
	}
	return checks, nil
}

func isBench(c report.Check) bool { return c.Name == exercise.Bench }

func (g *Grader) unpack(ctx context.Context, hash string) (*scratch.Folder, error) {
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
