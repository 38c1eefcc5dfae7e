// Package grader takes a submission and gives a report. It never runs student code itself: it
// builds a child for each exercise, and reads the child's verdicts.
package grader

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"lockstep/checker/failure"

	"golang.org/x/sync/errgroup"

	"lockstep/assignments"
	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// Options says what to grade, and how.
type Options struct {
	Dir       string // the submission
	Exercises []exercise.Exercise
	Known     []exercise.Exercise // a course's catalogue, so that work on its other exercises is not taken for these
	Layout    *Layout             // optional: their [Survey], if the caller has just made one
	Seed      uint64
	Effort    float64 // scales every budget; 0 means 1
	Skip      []exercise.Check
	Reference string       // a folder of reference solutions, for bench to compare with; optional
	Course    string       // a course's folder, whose own solutions say what a skipped test is worth; optional
	Sandbox   bool         // run the code in the sandbox, or not at all
	Memory    int64        // the bytes that all processes together must stay within; optional
	Progress  func(Update) // optional; calls never overlap
	// Failed, if set, is told of failed checks as soon as they are found, and the checks are ordered
	// to find one soon. The report may leave such a check out, if an earlier one fails later.
	// Calls for one exercise never overlap.
	Failed func(exercise string, check report.Check)
}

// Update is news of one exercise: how far a check is, or with Done, the result.
type Update struct {
	Exercise string
	Check    exercise.Check
	Fraction float64
	Early    report.Status // the check's verdict, where a cold build keeps the result waiting
	Done     *report.Exercise
}

// Check grades exercises side by side. A fault in grading one of them is that exercise's status;
// the error is for what stops them all.
func Check(ctx context.Context, opts Options) (report.Report, error) {
	if err := opts.settings().Validate(); err != nil {
		return report.Report{}, err
	}
	session, err := open(ctx, opts.Sandbox)
	if err != nil {
		return report.Report{}, err
	}
	defer session.Close()
	if opts.Memory > 0 {
		session.fitInto(opts.Memory)
	}
	return session.Check(ctx, opts)
}

func (o Options) settings() Settings {
	return Settings{Seed: o.Seed, Effort: o.Effort, Skip: o.Skip, Reference: o.Reference, Progress: serialised(o.Progress), Failed: o.Failed}
}

// Check is the function [Check] in a session that is open, which decides on the sandbox and the memory.
func (s *Session) Check(ctx context.Context, opts Options) (report.Report, error) {
	plan, layout := opts.settings(), opts.Layout
	if layout == nil {
		layout = new(Survey(opts.Dir, opts.Exercises, opts.Known...))
	}
	results := make([]report.Exercise, len(opts.Exercises))
	var group errgroup.Group
	group.SetLimit(s.Cores())
	for i, e := range opts.Exercises {
		group.Go(func() error {
			plan.Progress(Update{Exercise: e.ID, Check: exercise.Build})
			attempt := layout.load(ctx, s, e)
			defer attempt.Close()
			plan := plan
			if e.ByTests() {
				plan.Reference = cmp.Or(plan.Reference, assignments.OwnReference(opts.Course, e.ID))
			}
			results[i] = attempt.Grade(ctx, plan)
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			plan.Progress(Update{Exercise: e.ID, Fraction: 1, Done: &results[i]})
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return report.Report{}, err
	}
	return report.Total(Version(), opts.Seed, results), nil
}

// ReplayOptions says how to repeat a run.
type ReplayOptions struct {
	Sandbox bool
	Unfold  bool // show every turn of every loop
}

// Replay repeats the run that a token names, on the submission in dir. The result lists build,
// rules and the token's check.
func Replay(ctx context.Context, dir string, e exercise.Exercise, token job.Token, opts ReplayOptions) (report.Exercise, error) {
	if e.ID != token.Exercise || token.Check == exercise.Build || token.Check == exercise.Rules || !slices.Contains(e.Checks(), token.Check) {
		return report.Exercise{}, fmt.Errorf("%w (there is no run of %q in %q to repeat)", failure.ErrBadToken, token.Check, token.Exercise)
	}
	session, err := open(ctx, opts.Sandbox)
	if err != nil {
		return report.Exercise{}, err
	}
	defer session.Close()
	plan := Settings{Skip: AllBut(token.Check), replay: token.String(), unfold: opts.Unfold}
	layout := Survey(dir, []exercise.Exercise{e})
	attempt := layout.load(ctx, session, e)
	anyAside := attempt.setPrintsAside(token)
	result := attempt.Grade(ctx, plan)
	if anyAside && result.Status == report.Pass { // a run passes only if it does so as it would be graded
		result = layout.load(ctx, session, e).Grade(ctx, plan)
	}
	result.Checks = slices.DeleteFunc(result.Checks, func(c report.Check) bool { return slices.Contains(plan.Skip, c.Name) })
	return result, context.Cause(ctx)
}

func serialised(progress func(Update)) func(Update) {
	var mu sync.Mutex
	return func(u Update) {
		mu.Lock()
		defer mu.Unlock()
		if progress != nil {
			progress(u)
		}
	}
}
