package grader

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"

	"lockstep/grader/internal/child"
	"lockstep/grader/internal/paired"
	"lockstep/grader/internal/source"
	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/grader/scaling"
	"lockstep/internal/exercise"
)

const (
	tableSweeps   = 15
	modelledCores = 64
)

// Scaling measures and models how exercises scale, and grades nothing. The model has that many
// sockets. Effort and Skip in opts have no effect, and an Update with Done carries only a status.
func Scaling(ctx context.Context, opts Options, sockets int) ([]scaling.Result, error) {
	plan := Settings{Seed: opts.Seed, Reference: opts.Reference, Progress: serialised(opts.Progress)}
	if err := plan.Validate(); err != nil {
		return nil, err
	}
	session, err := open(ctx, opts.Sandbox)
	if err != nil {
		return nil, err
	}
	defer session.Close()

	layout := Survey(opts.Dir, opts.Exercises, opts.Known...)
	results := make([]scaling.Result, len(opts.Exercises))
	var group errgroup.Group
	group.SetLimit(session.Cores())
	for i, e := range opts.Exercises {
		group.Go(func() error {
			plan.tell(e, exercise.Build, 0)
			attempt := layout.load(ctx, session, e)
			defer attempt.Close()
			results[i] = attempt.scaling(ctx, plan, sockets)
			plan.Progress(Update{Exercise: e.ID, Fraction: 1, Done: &report.Exercise{ID: e.ID, Status: results[i].Status}})
			return context.Cause(ctx)
		})
	}
	return results, group.Wait()
}

func (a *Attempt) scaling(ctx context.Context, plan Settings, sockets int) scaling.Result {
	result := scaling.Result{Exercise: a.exercise.ID, Family: a.exercise.Family, Status: report.Pass}
	_, err := a.plainBinary(ctx)
	if err == nil {
		err = a.measure(ctx, plan, &result)
	}
	if err == nil && result.Finding == nil {
		result.Modelled, err = a.model(ctx, plan, job.ModelRequest{Cores: paired.ThreadCounts(modelledCores), Sockets: sockets})
	}
	fault, isFault := errors.AsType[*source.Fault](err)
	switch {
	case isFault:
		result.Finding = &fault.Finding
	case errors.Is(err, errNoWorkload):
		result.Notes = []string{"This kind of exercise has no speed to measure."}
	case errors.Is(err, source.ErrMissing):
		result.Status, result.Notes = report.Missing, []string{"There is no solution to measure yet."}
	case err != nil:
		result.Status, result.Notes = report.Error, append(result.Notes, "Some figures are missing: "+printable(err.Error(), maxMessage))
	}
	if result.Finding != nil {
		result.Status = report.Fail
		a.present(&report.Check{Finding: result.Finding})
	}
	return result
}

// measure fills in the figures from the real machine.
func (a *Attempt) measure(ctx context.Context, plan Settings, result *scaling.Result) error {
	err := a.compete(ctx, plan, func(c *contest) error {
		if err := c.run(ctx, everyCount, func() error { return c.sweep(tableSweeps) }); err != nil {
			return err
		}
		result.Baseline, result.Cores, result.Busy = c.baseline, c.cores, !c.Quiet()
		result.Measured, result.Ratios, result.Notes = c.measured(), c.ratios(), c.notes()
		result.LacksReference = plan.Reference != "" && !slices.Contains(c.yardsticks, report.Reference)
		return nil
	})
	mishap, err := a.judgeMishap(report.Check{}, err, plan)
	result.Finding, result.Unmeasured = mishap.Finding, mishap.Reason
	return err
}

func (c *contest) measured() (rows []scaling.Measured) {
	for i, point := range c.Points {
		row := scaling.Measured{Workload: point.Workload, Threads: point.Threads, Solution: c.samples(0, i)}
		for _, y := range c.yardsticks {
			row.Yardsticks = append(row.Yardsticks, c.samples(c.contender(y), i))
		}
		rows = append(rows, row)
	}
	return rows
}

func (c *contest) notes() (notes []string) {
	for _, p := range c.exercise.PromisesOf(exercise.Bench) {
		notes = append(notes, fmt.Sprintf("The exercise asks one thread for at least %v times the baseline's speed, without the workload's own work; `lockstep check` shows the margins.", p.Bound))
	}
	if c.remark != "" {
		notes = append(notes, c.remark+".")
	}
	if c.cores == 1 {
		notes = append(notes, "Only one core may be used here, so only the model can show scaling.")
	}
	return notes
}

// Model gives the cache model's figures alone, for one exercise of the submission in dir.
func (s *Session) Model(ctx context.Context, dir string, e exercise.Exercise, request job.ModelRequest) ([]report.Modelled, error) {
	attempt := s.Load(ctx, source.Folder(dir), e)
	defer attempt.Close()
	if attempt.problem != nil {
		return nil, attempt.problem
	}
	return attempt.model(ctx, Settings{Seed: 1}, request)
}

// model runs the family's workloads in the cache model.
func (a *Attempt) model(ctx context.Context, plan Settings, request job.ModelRequest) ([]report.Modelled, error) {
	binary, err := a.binary(ctx, rewritten)
	if err != nil {
		return nil, err
	}
	release, err := a.session.occupy(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	j := plan.job(a.exercise, exercise.Cost)
	j.Model = &request
	process, err := child.Start(ctx, binary, a.session.configFor(j))
	if err != nil {
		return nil, err
	}
	defer process.Close()
	for process.Send(j); ; {
		switch reply, err := process.Receive(); {
		case err != nil:
			return nil, err
		case reply.Error != "":
			return nil, errors.New(reply.Error)
		case reply.Model != nil:
			for i, row := range reply.Model {
				reply.Model[i].Reason = oneLine(row.Reason)
			}
			return reply.Model, nil
		default:
			plan.tell(a.exercise, exercise.Cost, reply.Fraction)
		}
	}
}
