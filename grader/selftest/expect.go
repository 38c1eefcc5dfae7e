package selftest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"lockstep/grader"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// errNoVerdict marks a mutant that this machine or this run cannot judge.
var errNoVerdict = errors.New("no verdict")

// runs reports whether the subject will be graded at all.
func (s subject) runs(opts Options) bool {
	return s.broken == nil && !s.absent && !slices.Contains(opts.Skip, s.mutant.check)
}

// need says what [subject.run] will ask of the attempt.
func (s subject) need(attempt *grader.Attempt, opts Options) grader.Need {
	switch s.role {
	case Starter:
		return grader.Need{Attempt: attempt, Compile: true}
	case Mutant:
		return grader.Need{Attempt: attempt, Checks: append(s.mutant.gates(), s.mutant.check)}
	}
	skipped := func(c exercise.Check) bool { return slices.Contains(s.skips(opts), c) }
	return grader.Need{Attempt: attempt, Checks: slices.DeleteFunc(s.exercise.Checks(), skipped)}
}

// run grades the subject's attempt and closes it. One that never runs has none.
func (s subject) run(ctx context.Context, attempt *grader.Attempt, opts Options) Case {
	c := Case{Exercise: s.exercise.ID, Role: s.role, Name: s.name, check: s.mutant.check}
	if s.broken != nil {
		c.Problems = []string{s.broken.Error()}
		return c
	}
	if c.Skipped = !s.runs(opts); c.Skipped {
		return c
	}
	defer attempt.Close()
	for i := range max(1, opts.Seeds) {
		plan := opts.plan(i, opts.referenceOf(s.exercise))
		if plan.Skip = s.skips(opts); s.role == Edited {
			plan.Effort = editedEffort * cmp.Or(plan.Effort, 1)
		}
		result, err := s.grade(ctx, attempt, plan, i == 0)
		c.Results = append(c.Results, result)
		switch {
		case errors.Is(err, errNoVerdict):
			c.Skipped = true
		case err != nil && (opts.Seeds > 1 || opts.FirstSeed > 1):
			c.Problems = append(c.Problems, fmt.Sprintf("seed %d: %v", plan.Seed, err))
		case err != nil:
			c.Problems = append(c.Problems, err.Error())
		}
	}
	return c
}

// grade returns an error if the result is not the expected one.
func (s subject) grade(ctx context.Context, attempt *grader.Attempt, plan grader.Settings, firstSeed bool) (report.Exercise, error) {
	if s.role == Mutant {
		return s.mutant.grade(ctx, attempt, plan, firstSeed)
	}
	result := attempt.Grade(ctx, plan)
	switch {
	case s.role == Starter && result.Status != report.Missing:
		return result, fmt.Errorf("it should be missing, but %s", outcome(result))
	case s.role == Starter:
		if err := attempt.Compile(ctx); err != nil {
			return result, fmt.Errorf("it should compile against its family and keep the rules: %w", err)
		}
	case result.Status != report.Pass || *result.Score != result.MaxScore:
		return result, fmt.Errorf("it should get full marks, but %s", outcome(result))
	case s.role == Reference && checkOf(result, exercise.Tests).Status == report.Inconclusive:
		return result, errors.New(checkOf(result, exercise.Tests).Reason + "; so its points are free here, and a student's copy counts it as failed")
	case s.role == Reference && cmp.Or(plan.Effort, 1) >= 1:
		return result, reachesLimits(s.exercise.Limits, result)
	}
	return result, nil
}

// reachesLimits holds the limits that a handout prints to what the checks did on the reference.
func reachesLimits(stated exercise.Limits, result report.Exercise) error {
	reached := exercise.Limits{}
	for _, name := range []exercise.Check{exercise.Sequential, exercise.Schedules} {
		coverage := checkOf(result, name).Coverage
		if coverage == nil { // it was skipped
			return nil
		}
		reached.Raise(coverage.Reached)
	}
	if len(stated) > 0 && !maps.Equal(stated, reached) {
		return fmt.Errorf("its [limits] say %s, but the checks went up to %s", stated, reached)
	}
	return nil
}

// gateEffort is the share of the effort with which a mutant of a promise must first look right.
// Otherwise a student who made its mistake would never see its finding.
const gateEffort = 0.1

func (m mutant) grade(ctx context.Context, attempt *grader.Attempt, plan grader.Settings, gated bool) (report.Exercise, error) {
	if gates := m.gates(); len(gates) > 0 && gated {
		first := plan
		first.Skip = slices.Concat(plan.Skip, grader.AllBut(gates...))
		if m.check.JudgesPromises() {
			first.Effort = gateEffort * cmp.Or(plan.Effort, 1)
		}
		if result := attempt.Grade(ctx, first); result.Status != report.Pass {
			return result, m.judge(result)
		}
	}
	own := plan
	own.Skip = grader.AllBut(m.check)
	result := attempt.Grade(ctx, own)
	if m.check == exercise.Schedules && !gated && m.judge(result) != nil {
		return m.grade(ctx, attempt, plan, true) // sequential finds what shows when ids take turns
	}
	if err := m.judge(result); err != nil || m.check != exercise.Schedules {
		return result, err
	}
	return result, refutesProof(ctx, attempt, own, checkOf(result, m.check))
}

// refutesProof has the complete search alone try the scenario in which a check has failed. It must fail too,
// or name an obstacle.
func refutesProof(ctx context.Context, attempt *grader.Attempt, plan grader.Settings, failed report.Check) error {
	if failed.Finding == nil || failed.Coverage == nil || failed.Finding.Replay == "" {
		return nil
	}
	plan.Focus.Prove = failed.Finding.Replay
	result := attempt.Grade(ctx, plan)
	coverage := checkOf(result, exercise.Schedules).Coverage
	switch {
	case result.Status == report.Error:
		return fmt.Errorf("the complete search should try its scenario, but %s", outcome(result))
	case coverage != nil && coverage.Proved > 0:
		return errors.New("the complete search has proved the scenario in which it fails; " +
			"put all state that the family shares between threads behind a step, as docs/search.md says")
	}
	return nil
}

// gates lists the earlier checks that run on the same build as the mutant's own.
func (m mutant) gates() []exercise.Check {
	switch m.check {
	case exercise.Schedules:
		return []exercise.Check{exercise.Sequential}
	case exercise.Progress, exercise.Cost:
		return []exercise.Check{exercise.Sequential, exercise.Schedules}
	case exercise.Bench:
		if !m.byRule { // which edited solutions cover
			return []exercise.Check{exercise.Sequential, exercise.Schedules, exercise.Cost}
		}
	}
	return nil
}

func (m mutant) judge(result report.Exercise) error {
	check := checkOf(result, m.check)
	if early := checkOf(result, exercise.Sequential); m.byRule && m.check == exercise.Schedules && early.Status == report.Fail {
		check = early // a rule cannot know whether its mistake takes two threads to show
	}
	if result.Status == report.Pass && (check.Waived || check.Status == report.Inconclusive) {
		return errNoVerdict
	}
	finding, wanted := check.Finding, fmt.Sprintf("it should fail %s with %s", m.check, m.kind)
	if m.promise != "" {
		finding, wanted = promiseOf(check, m.promise).Finding, fmt.Sprintf("it should break %s with %s", m.promise, m.kind)
	}
	if check.Status != report.Fail || finding == nil || !m.accepts(finding.Kind) {
		return fmt.Errorf("%s, but %s", wanted, outcome(result))
	}
	return nil
}

func checkOf(result report.Exercise, name exercise.Check) report.Check {
	if i := slices.IndexFunc(result.Checks, func(c report.Check) bool { return c.Name == name }); i >= 0 {
		return result.Checks[i]
	}
	return report.Check{}
}

func promiseOf(check report.Check, name string) report.Promise {
	if i := slices.IndexFunc(check.Promises, func(p report.Promise) bool { return p.Name == name }); i >= 0 {
		return check.Promises[i]
	}
	return report.Promise{}
}

// outcome completes the sentence "it should …, but".
func outcome(result report.Exercise) string {
	switch result.Status {
	case report.Pass:
		return "it passed"
	case report.Missing:
		return "it is missing: " + result.Reason
	case report.Error:
		return "the grader failed: " + result.Reason
	}
	var failures []string
	for _, check := range result.Checks {
		if check.Finding != nil && len(check.Promises) == 0 {
			failures = append(failures, fmt.Sprintf("it failed %s with %s", check.Name, describe(check.Finding)))
		}
		for _, p := range check.Promises {
			if p.Finding != nil {
				failures = append(failures, fmt.Sprintf("it broke %s with %s", p.Name, describe(p.Finding)))
			}
		}
	}
	return strings.Join(failures, "\nand ")
}

func describe(f *report.Finding) string {
	if f.File == "" {
		return fmt.Sprintf("%s: %s", f.Kind, f.Message)
	}
	return fmt.Sprintf("%s at %s:%d: %s", f.Kind, f.File, f.Line, f.Message)
}
