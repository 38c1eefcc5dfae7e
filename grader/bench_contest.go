package grader

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"lockstep/grader/internal/paired"
	"lockstep/grader/internal/source"
	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/grader/scaling"
	"lockstep/internal/cpus"
	"lockstep/internal/exercise"
)

// contest is a solution and its yardsticks, each in a process of its own, ready to be timed.
type contest struct {
	paired.Race
	exercise   exercise.Exercise
	cores      int
	baseline   string             // its name, if it has one
	yardsticks []report.Yardstick // the contenders after the solution
	remark     string             // why the reference is not among them, though it was asked for
}

// compete builds the contenders, waits until no other work of ours runs, and calls use.
func (a *Attempt) compete(ctx context.Context, plan Settings, use func(*contest) error) error {
	own, err := a.binary(ctx, plain)
	if err != nil {
		return err
	}
	c := &contest{exercise: a.exercise, cores: cpus.Usable(), yardsticks: []report.Yardstick{report.Baseline}}
	entrants := []entrant{{binary: own, task: job.TimeSolution}, {binary: own, task: job.TimeBaseline}}
	if plan.Reference != "" {
		reference := a.session.Load(ctx, source.Folder(plan.Reference), a.exercise)
		defer reference.Close()
		if binary, err := reference.plainBinary(ctx); err == nil {
			c.yardsticks = append(c.yardsticks, report.Reference)
			entrants = append(entrants, entrant{binary: binary, task: job.TimeSolution, hidden: true})
		} else if c.remark = fmt.Sprintf("%s holds no working reference for %s", plan.Reference, a.exercise.ID); a.needsReference() {
			return errors.New(c.remark + askTheReference)
		}
	}

	release, err := a.session.occupyAll(ctx)
	if err != nil {
		return err
	}
	defer release()
	plan.tell(a.exercise, exercise.Bench, 0)
	ctx, cancel := context.WithTimeoutCause(ctx, contestLimit, errUnfinished)
	defer cancel()
	var runners []*runner
	for _, e := range entrants {
		r, err := e.start(ctx, a.session, plan.job(a.exercise, exercise.Bench), c.cores)
		if err != nil {
			return err
		}
		defer r.Close()
		runners, c.Contenders = append(runners, r), append(c.Contenders, r.time)
	}
	if err := c.layOut(runners[c.contender(report.Baseline)]); err != nil {
		return err
	}
	return use(c)
}

func (a *Attempt) needsReference() bool {
	return slices.ContainsFunc(a.exercise.PromisesOf(exercise.Bench), against(report.Reference))
}

func (a *Attempt) plainBinary(ctx context.Context) (string, error) {
	if a.untouched {
		return "", source.ErrMissing
	}
	if a.problem != nil {
		return "", a.problem
	}
	return a.binary(ctx, plain)
}

var errNoWorkload = errors.New("its family has no workload")

// layOut chooses the points of a sweep. The baseline's process also serves as the probe.
func (c *contest) layOut(baseline *runner) error {
	answer, err := baseline.ask(job.Timing{Task: job.ListWorkloads}, 0)
	if err != nil {
		return err
	}
	c.baseline = oneLine(answer.Baseline)
	most := 0
	for _, w := range answer.Workloads {
		for _, threads := range paired.ThreadCounts(min(c.cores, cmp.Or(w.MaxThreads, c.cores))) {
			c.Points, most = append(c.Points, paired.Point{Workload: w.Name, Threads: threads}), max(most, threads)
		}
	}
	if most == 0 {
		return errNoWorkload
	}
	c.Probe = func() (float64, error) { return baseline.probe(most) }
	return nil
}

func (c *contest) contender(y report.Yardstick) int { return 1 + slices.Index(c.yardsticks, y) }

func (c *contest) ratio(y report.Yardstick) report.Ratio {
	interval := c.Ratio(c.contender(y))
	return report.Ratio{Against: y, Median: interval.Median, Low: interval.Low, High: interval.High, Sweeps: interval.Samples}
}

func (c *contest) ratios() (ratios []report.Ratio) {
	for _, y := range c.yardsticks {
		ratios = append(ratios, c.ratio(y))
	}
	return ratios
}

func (c *contest) samples(contender, point int) (samples scaling.Samples) {
	for _, sweep := range c.Sweeps {
		samples = append(samples, sweep.Throughput[contender][point])
	}
	return samples
}

func (c *contest) seconds() float64 {
	var took time.Duration
	for _, sweep := range c.Sweeps {
		took += sweep.Took
	}
	return took.Round(time.Millisecond).Seconds()
}
