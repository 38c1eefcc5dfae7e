package grader

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"lockstep/grader/internal/child"
	"lockstep/grader/internal/hints"
	"lockstep/grader/internal/process"
	"lockstep/grader/internal/source"
	"lockstep/grader/internal/toolchain"
	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// run gives the verdict of one check. A fault of ours or of the machine gets a second try,
// unless the first has taken all the time there is.
func (a *Attempt) run(ctx context.Context, plan Settings, check exercise.Check) (report.Check, error) {
	result, err := a.runOnce(ctx, plan, check)
	if _, students := errors.AsType[*source.Fault](err); err != nil && !students && !errors.Is(err, process.ErrWall) && ctx.Err() == nil {
		result, err = a.runOnce(ctx, plan, check)
	}
	if err == nil {
		err = familysPanic(a.exercise, result)
	}
	if err != nil {
		return report.Check{}, locateMistake(a.exercise, fmt.Errorf("%s: %w", check, err))
	}
	result.Waived = result.Status == report.Skip
	return result, nil
}

func (a *Attempt) runOnce(ctx context.Context, plan Settings, check exercise.Check) (report.Check, error) {
	switch check {
	case exercise.Bench:
		return a.bench(ctx, plan)
	case exercise.Tests:
		return a.runTests(ctx, plan)
	}
	binary, err := a.binary(ctx, modeOf(check))
	if errors.Is(err, toolchain.ErrNoRaceDetector) {
		return waived(err.Error()), nil
	} else if err != nil {
		return report.Check{}, err
	}
	release, err := a.session.occupy(ctx)
	if err != nil {
		return report.Check{}, err
	}
	defer release()

	plan.tell(a.exercise, check, 0)
	j := plan.job(a.exercise, check)
	j.Hints = hints.Gather(a.program)
	running, err := child.Start(ctx, binary, a.session.configFor(j))
	if err != nil {
		return report.Check{}, err
	}
	defer running.Close()
	result, err := ask(running, j, func(fraction float64) { plan.tell(a.exercise, check, fraction) })
	death, died := errors.AsType[*child.Death](err)
	if check == exercise.Stress && (died || result.Finding != nil && result.Finding.Kind == report.KindRace) {
		running.Close() // completes its standard error
		if race, err := raceFinding(j.Exercise.ID, running.Stderr()); err != nil || race != nil {
			return withRace(result, race), err
		}
	}
	if died {
		return a.session.judgeDeath(death, j)
	}
	return result, err
}

// ask sends a job and waits for its verdict.
func ask(running *child.Process, j job.Job, progress func(float64)) (report.Check, error) {
	running.Send(j)
	for {
		switch reply, err := running.Receive(); {
		case err != nil:
			return report.Check{}, err
		case reply.Error != "":
			return report.Check{}, errors.New(reply.Error)
		case reply.Check != nil:
			return *reply.Check, validate(*reply.Check, j)
		default:
			progress(reply.Fraction)
		}
	}
}

// validate refuses a verdict that would give or take points without grounds.
func validate(c report.Check, j job.Job) error {
	switch {
	case c.Status == report.Fail && c.Finding == nil:
		return errors.New("the check failed without a finding")
	case c.Status == report.Fail:
		return nil
	case c.Status == report.Inconclusive || c.Status == report.Skip:
		if modeOf(j.Check) == rewritten {
			return fmt.Errorf("the check came to no verdict: %s", c.Reason)
		}
		return nil
	case c.Status != report.Pass:
		return fmt.Errorf("the check has the unknown status %q", c.Status)
	}
	unjudged := func(p exercise.Promise) bool { return !c.Keeps(p) }
	if j.Replay == "" && slices.ContainsFunc(j.Exercise.PromisesOf(j.Check), unjudged) {
		return errors.New("the check passed without judging every promise")
	}
	return nil
}
