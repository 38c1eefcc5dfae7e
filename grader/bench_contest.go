package grader

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime"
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
	*Attempt
	plan     Settings
	cores    int
	baseline string // its name, if it has one
	remark   string // why there is no reference, though one was asked for

	solution *runner
	rivals   map[report.Yardstick]*runner

	// Of the latest heat.
	paired.Race
	yardsticks []report.Yardstick // the contenders after the solution
}

// heat is one way to time a contest.
type heat int

const (
	alone      heat = iota // one thread's own time, against every yardstick
	contended              // a few threads, against the reference
	everyCount             // of threads, against every yardstick
)

// compete builds the contenders, and calls use.
func (a *Attempt) compete(ctx context.Context, plan Settings, use func(*contest) error) error {
	own, err := a.binary(ctx, plain)
	if err != nil {
		return err
	}
	enter := func(binary string, task job.Task) *runner {
		return &runner{session: a.session, binary: binary, job: plan.job(a.exercise, exercise.Bench), task: task, alone: map[string]job.Timed{}}
	}
	c := &contest{Attempt: a, plan: plan, cores: cpus.Usable(), solution: enter(own, job.TimeSolution)}
	c.rivals = map[report.Yardstick]*runner{report.Baseline: enter(own, job.TimeBaseline)}
	if plan.Reference != "" {
		reference := a.session.Load(ctx, source.Folder(plan.Reference), a.exercise)
		defer reference.Close()
		if binary, err := reference.plainBinary(ctx); err == nil {
			c.rivals[report.Reference] = enter(binary, job.TimeSolution)
			c.rivals[report.Reference].hidden = true
		} else {
			c.remark = fmt.Sprintf("%s holds no working reference for %s%s", plan.Reference, a.exercise.ID, askTheReference)
		}
	}
	return use(c)
}

// run sets a heat up and calls sweep. Unless one thread runs alone, it waits until no other work of ours runs.
func (c *contest) run(ctx context.Context, h heat, sweep func() error) error {
	occupy := c.session.occupyAll
	if h == alone {
		occupy = c.session.occupy
	}
	release, err := occupy(ctx)
	if err != nil {
		return err
	}
	defer release()
	c.plan.tell(c.exercise, exercise.Bench, 0)
	ctx, cancel := context.WithTimeoutCause(ctx, heatLimit, errUnfinished)
	defer cancel()
	defer c.solution.close()
	c.Race, c.yardsticks = paired.Race{Contenders: []paired.Timer{c.timeSolution(ctx, h)}}, nil
	for _, y := range slices.Sorted(maps.Keys(c.rivals)) {
		rival := c.rivals[y]
		defer rival.close()
		if h != contended || y == report.Reference {
			c.yardsticks = append(c.yardsticks, y)
			c.Contenders = append(c.Contenders, func(at paired.Point, seed uint64) (float64, error) { return rival.time(ctx, at, h == alone, seed) })
		}
	}
	if err := c.layOut(ctx, h); err != nil {
		return err
	}
	return sweep()
}

// timeSolution holds a slice that never ends against the solution, if it happens twice on a machine
// that runs the baseline's promptly each time.
func (c *contest) timeSolution(ctx context.Context, h heat) paired.Timer {
	return func(at paired.Point, seed uint64) (float64, error) {
		for range 2 {
			if throughput, err := c.solution.time(ctx, at, h == alone, seed); !errors.Is(err, errUnfinished) {
				return throughput, err
			}
			began := time.Now()
			if _, err := c.rivals[report.Baseline].time(ctx, at, h == alone, seed); err != nil || time.Since(began) > sliceLimit/10 {
				return 0, cmp.Or[error](err, errUnfinished)
			}
		}
		return 0, &stalledError{at}
	}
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
func (c *contest) layOut(ctx context.Context, h heat) error {
	baseline := c.rivals[report.Baseline]
	if err := baseline.start(ctx); err != nil {
		return err
	}
	c.baseline = oneLine(baseline.family.Baseline)
	most := 0
	for _, w := range baseline.family.Workloads {
		for _, threads := range h.threadCounts(min(c.cores, cmp.Or(w.MaxThreads, c.cores))) {
			c.Points, most = append(c.Points, paired.Point{Workload: w.Name, Threads: threads}), max(most, threads)
		}
	}
	if most == 0 {
		return errNoWorkload
	}
	if h != alone || runtime.GOOS == "windows" { // which has only the clock on the wall
		c.Probe = func() (float64, error) { return baseline.probe(ctx, most) }
	}
	return nil
}

func (h heat) threadCounts(most int) []int {
	switch h {
	case alone:
		return []int{1}
	case contended:
		return []int{min(exercise.ContendingThreads, most)}
	}
	return paired.ThreadCounts(most)
}

// sweep makes so many sweeps.
func (c *contest) sweep(sweeps int) error {
	for done := range sweeps {
		c.plan.tell(c.exercise, exercise.Bench, float64(done)/float64(sweeps))
		if _, err := c.Next(); err != nil {
			return err
		}
	}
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

// furthestBehind gives the point at which the solution does worst against a yardstick.
func (c *contest) furthestBehind(y report.Yardstick) (worst int) {
	behind := func(point int) float64 {
		return paired.Estimate(c.samples(0, point).Over(c.samples(c.contender(y), point))).Median
	}
	for point := range c.Points {
		if behind(point) < behind(worst) {
			worst = point
		}
	}
	return worst
}
