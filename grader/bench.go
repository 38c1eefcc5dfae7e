package grader

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"lockstep/grader/internal/child"
	"lockstep/grader/internal/paired"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

const noReference = "it needs the hidden reference (--reference)"

// bench judges the promises on real speed.
func (a *Attempt) bench(ctx context.Context, plan Settings) (report.Check, error) {
	promises := a.exercise.PromisesOf(exercise.Bench)
	if plan.Reference == "" && !slices.ContainsFunc(promises, against(report.Baseline)) {
		return waived(noReference), nil
	}
	var check report.Check
	err := a.compete(ctx, plan, func(c *contest) (err error) {
		check, err = c.judge(promises)
		return err
	})
	return a.judgeMishap(check, err, plan)
}

func yardstickOf(p exercise.Promise) report.Yardstick {
	if p.Property == exercise.AgainstReference {
		return report.Reference
	}
	return report.Baseline
}

func against(y report.Yardstick) func(exercise.Promise) bool {
	return func(p exercise.Promise) bool { return yardstickOf(p) == y }
}

// judgeMishap turns whatever cut a contest short into a verdict, unless it is a fault of ours.
func (a *Attempt) judgeMishap(check report.Check, err error, plan Settings) (report.Check, error) {
	if death, ok := errors.AsType[*child.Death](err); ok {
		return a.session.judgeDeath(death, plan.job(a.exercise, exercise.Bench))
	}
	if wrong, ok := errors.AsType[*wrongError](err); ok {
		return report.Check{Status: report.Fail, Finding: wrong.finding}, nil
	}
	if _, ok := errors.AsType[untimedError](err); ok {
		return report.Check{Status: report.Inconclusive, Reason: err.Error()}, nil
	}
	return check, err
}

func (c *contest) judge(promises []exercise.Promise) (report.Check, error) {
	var results []report.Promise
	reason := c.remark
	for _, p := range promises {
		y := yardstickOf(p)
		result := report.Promise{Name: p.Name(), Status: report.Skip, Bound: p.Bound, Unit: "× " + string(y), AtLeast: true}
		if slices.Contains(c.yardsticks, y) {
			verdict, err := c.Judge(c.contender(y), p.Bound)
			if err != nil {
				return report.Check{}, err
			}
			result.Status, result.Measured = verdict.Status, c.ratio(y).Median
			if verdict.Status == report.Fail {
				result.Finding = c.tooSlow(y, p.Bound)
			} else if verdict.Reason != "" {
				reason = verdict.Reason
			}
		}
		results = append(results, result)
	}
	check := report.Promised(exercise.Bench, results)
	check.Reason, check.Ratios, check.Seconds = reason, c.ratios(), c.seconds()
	return check, nil
}

// tooSlow points at the setting in which the solution is furthest behind.
func (c *contest) tooSlow(y report.Yardstick, bound float64) *report.Finding {
	behind := func(point int) float64 {
		return paired.Estimate(c.samples(0, point).Over(c.samples(c.contender(y), point))).Median
	}
	worst := 0
	for point := range c.Points {
		if behind(point) < behind(worst) {
			worst = point
		}
	}
	return &report.Finding{
		Kind: report.KindSpeed, Title: "too slow",
		Message: fmt.Sprintf("Your code ran at %.2g times the speed of the %s, and needs at least %v. "+
			"Two tries on a quiet machine agreed. It is furthest behind on the %s workload at a thread count of %d, "+
			"with %.0f operations a second against %.0f. Look for a sleep, a large allocation or a long loop "+
			"that every call pays for. `lockstep bench %s` shows all the figures.",
			c.ratio(y).Median, y, bound, c.Points[worst].Workload, c.Points[worst].Threads,
			c.samples(0, worst).Median(), c.samples(c.contender(y), worst).Median(), c.exercise.ID),
	}
}
