package grader

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"lockstep/grader/internal/child"
	"lockstep/grader/internal/paired"
	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/internal/english"
	"lockstep/internal/exercise"
)

// bench judges the promises on speed.
func (a *Attempt) bench(ctx context.Context, plan Settings) (report.Check, error) {
	var check report.Check
	err := a.compete(ctx, plan, func(c *contest) error {
		var promises []report.Promise
		var trial speedTrial
		for _, p := range a.exercise.PromisesOf(exercise.Bench) {
			trial = speedTrial{contest: c, promise: p, took: trial.took}
			if err := trial.measure(ctx); err != nil {
				return err
			}
			promises = append(promises, trial.verdict(ctx))
		}
		check = report.Promised(exercise.Bench, promises)
		check.Ratios, check.Seconds = trial.shown, trial.took.Round(time.Millisecond).Seconds()
		if check.Status == report.Inconclusive {
			check.Reason = trial.doubt
		}
		return nil
	})
	return a.judgeMishap(check, err, plan)
}

// judgeMishap turns whatever cut a contest short into a verdict, unless it is a fault of ours.
func (a *Attempt) judgeMishap(check report.Check, err error, plan Settings) (report.Check, error) {
	if death, ok := errors.AsType[*child.Death](err); ok {
		return a.session.judgeDeath(death, plan.job(a.exercise, exercise.Bench))
	}
	if wrong, ok := errors.AsType[*wrongError](err); ok {
		return report.Check{Status: report.Fail, Finding: wrong.finding}, nil
	}
	_, stalled := errors.AsType[*stalledError](err) // while drawing plots, which judge nothing
	if _, untimed := errors.AsType[untimedError](err); untimed || stalled {
		return report.Check{Status: report.Inconclusive, Reason: err.Error()}, nil
	}
	return check, err
}

// speedTrial takes the measures of one promise.
type speedTrial struct {
	*contest
	promise exercise.Promise

	measures []report.Measure
	shown    []report.Ratio
	took     time.Duration
	doubt    string // why a measure is inconclusive
	slow     *shortfall
}

// shortfall is the first measure that has failed.
type shortfall struct {
	message  string
	workload string // the one to look into
	threads  int    // real ones
	cores    int    // modelled ones
}

func (t *speedTrial) measure(ctx context.Context) error {
	if err := t.measureAlone(ctx); err != nil {
		return err
	}
	for _, cores := range slices.Sorted(maps.Keys(t.promise.Modelled)) {
		if err := t.measureModelled(ctx, cores); err != nil {
			return err
		}
	}
	return t.measureContended(ctx)
}

func (t *speedTrial) verdict(ctx context.Context) report.Promise {
	result := report.Promise{
		Name: t.promise.Name(), Status: report.Pass, Measures: t.measures,
		Measured: t.measures[0].Measured, Bound: t.promise.Bound, Unit: "× baseline", AtLeast: true,
	}
	if t.slow != nil {
		result.Status, result.Finding = report.Fail, t.explain(ctx, *t.slow)
	} else if t.doubt != "" {
		result.Status = report.Inconclusive
	}
	return result
}

const alreadySlow = "another measure has failed"

func (t *speedTrial) measureAlone(ctx context.Context) error {
	bound, share := t.promise.Bound, t.promise.Reference.Alone
	if t.rivals[report.Reference] == nil {
		share = 0
	}
	m := report.Measure{Name: "one thread", Bound: bound, Unit: t.promise.Unit}
	err := t.race(ctx, alone, report.Baseline, &m, func(s paired.Sweep) float64 {
		margin := s.Ratio(t.contender(report.Baseline)) / bound
		if share > 0 {
			margin = max(margin, s.Ratio(t.contender(report.Reference))/share)
		}
		return margin
	})
	if m.Status == report.Pass && m.Measured < bound && share > 0 {
		m.Bound, m.Reason = m.Measured*share/t.ratio(report.Reference).Median, "the bound is lower here, as the reference is slower on this machine too"
	}
	t.measures = append(t.measures, m)
	return err
}

func (t *speedTrial) measureContended(ctx context.Context) (err error) {
	m := report.Measure{
		Name: english.Count(exercise.ContendingThreads, "thread"), Status: report.Skip,
		Bound: t.promise.Reference.Contended, Unit: "times the reference's speed",
	}
	switch {
	case m.Bound == 0:
		return nil
	case t.rivals[report.Reference] == nil:
		m.Reason = cmp.Or(t.remark, "it counts only where a course has the hidden reference")
	case t.cores < exercise.ContendingThreads:
		m.Reason = "this machine has too few cores"
	case t.slow != nil:
		m.Reason = alreadySlow
	default:
		err = t.race(ctx, contended, report.Reference, &m, func(s paired.Sweep) float64 { return s.Ratio(t.contender(report.Reference)) / m.Bound })
	}
	t.measures = append(t.measures, m)
	return err
}

// race runs a heat until it is clear whether the margin is 1 or more, and fills m in.
func (t *speedTrial) race(ctx context.Context, h heat, y report.Yardstick, m *report.Measure, margin func(paired.Sweep) float64) error {
	var verdict paired.Verdict
	err := t.run(ctx, h, func() (err error) {
		began := time.Now()
		verdict, err = t.Judge(margin)
		t.took += time.Since(began)
		return err
	})
	if stalled, ok := errors.AsType[*stalledError](err); ok {
		m.Status, m.Reason = report.Fail, "too slow to time"
		t.slow = &shortfall{message: fmt.Sprintf("With %s, %v.", m.Name, err), workload: stalled.at.Workload, threads: stalled.at.Threads}
		return nil
	}
	if _, ok := errors.AsType[untimedError](err); ok {
		m.Status, m.Reason, t.doubt = report.Inconclusive, err.Error(), err.Error()
		return nil
	}
	if err != nil {
		return err
	}
	ratio := t.ratio(y)
	m.Status, m.Measured, m.Reason = verdict.Status, ratio.Median, verdict.Reason
	t.shown, t.doubt = append(t.shown, ratio), cmp.Or(t.doubt, verdict.Reason)
	if verdict.Status == report.Fail {
		t.slow = t.behind(y, *m)
	}
	return nil
}

func (t *speedTrial) behind(y report.Yardstick, m report.Measure) *shortfall {
	worst, name := t.furthestBehind(y), "the "+string(y)
	if y == report.Baseline && t.baseline != "" {
		name += " (" + t.baseline + ")"
	}
	nanoseconds := func(contender int) string {
		return english.Number(math.Round(1e9 / t.samples(contender, worst).Median()))
	}
	at := t.Points[worst]
	return &shortfall{workload: at.Workload, threads: at.Threads, message: fmt.Sprintf(
		"With %s, your code ran at %s times the speed of %s, and needs at least %s. On the %s workload a call took %s ns, against %s.",
		m.Name, english.Number(m.Measured), name, english.Number(m.Bound), at.Workload, nanoseconds(0), nanoseconds(t.contender(y)))}
}

func (t *speedTrial) measureModelled(ctx context.Context, cores int) error {
	m := report.Measure{Name: english.Count(cores, "modelled core"), Status: report.Pass, Bound: t.promise.Modelled[cores], Unit: "calls a millisecond"}
	defer func() { t.measures = append(t.measures, m) }()
	if t.slow != nil && t.measures[0].Measured < t.promise.Bound/hopeless {
		m.Status, m.Reason = report.Skip, alreadySlow
		return nil
	}
	began := time.Now()
	speed, slowest, err := t.modelledSpeed(ctx, cores)
	t.took += time.Since(began)
	if err != nil && t.slow != nil { // nothing may undo the failure
		m.Status, m.Reason = report.Skip, alreadySlow
		return nil
	}
	if m.Measured = speed; err != nil || speed >= m.Bound {
		return err
	}
	m.Status, m.Reason = report.Fail, slowest.Reason
	t.slow = cmp.Or(t.slow, &shortfall{workload: slowest.Workload, threads: 1, cores: cores, message: cmp.Or(slowest.Reason, fmt.Sprintf(
		"On %s, your code made %s calls a millisecond, and needs at least %s. The model gives the same figure on every machine.",
		m.Name, english.Number(speed), english.Number(m.Bound)))})
	return nil
}

// hopeless is how many times too slow one thread must be for the model not to be worth its time.
const hopeless = 10

// modelledSpeed gives the calls a millisecond, as a geometric mean over the workloads. Its seed is
// fixed, so that a student sees the very figure that is graded.
func (a *Attempt) modelledSpeed(ctx context.Context, cores int) (speed float64, slowest report.Modelled, err error) {
	rows, err := a.model(ctx, Settings{Seed: 1}, job.ModelRequest{Cores: []int{cores}})
	if err == nil && len(rows) == 0 {
		err = fmt.Errorf("%q is modelled on %d cores: %w for so many", exercise.Throughput, cores, errNoWorkload)
	}
	if err != nil {
		return 0, slowest, err
	}
	speed = 1
	for _, row := range rows {
		speed *= math.Pow(row.Throughput/1000, 1/float64(len(rows)))
	}
	if speed >= 100 {
		speed = math.Round(speed)
	}
	return speed, slices.MinFunc(rows, func(a, b report.Modelled) int { return cmp.Compare(a.Throughput, b.Throughput) }), nil
}
