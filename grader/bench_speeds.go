package grader

import (
	"context"
	"errors"

	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// speedSweeps is how many sweeps a median of [Speeds] rests on.
const speedSweeps = 21

// Speeds are the figures that bench would hold against a promise.
type Speeds struct {
	Alone     float64 // as a ratio to the baseline
	Modelled  map[int]float64
	Reference exercise.Shares // Contended is 0 unless there were cores enough, and they were free
}

// Speeds measures an attempt, and judges nothing. Without a reference in the plan, it times only one
// thread. Core counts that no workload supports are left out.
func (a *Attempt) Speeds(ctx context.Context, plan Settings, modelledCores []int) (Speeds, error) {
	speeds := Speeds{Modelled: map[int]float64{}}
	if _, err := a.plainBinary(ctx); err != nil {
		return speeds, err
	}
	err := a.compete(ctx, plan, func(c *contest) error {
		sweep := func() error { return c.sweep(speedSweeps) }
		if err := c.run(ctx, alone, sweep); err != nil {
			return err
		}
		if speeds.Alone = c.ratio(report.Baseline).Median; c.rivals[report.Reference] == nil {
			return nil
		}
		if speeds.Reference.Alone = c.ratio(report.Reference).Median; c.cores < exercise.ContendingThreads {
			return nil
		}
		err := c.run(ctx, contended, sweep)
		if err == nil && c.Quiet() {
			speeds.Reference.Contended = c.ratio(report.Reference).Median
		}
		return err
	})
	if err != nil {
		return speeds, err
	}
	for _, cores := range modelledCores {
		speed, slowest, err := a.modelledSpeed(ctx, cores)
		switch {
		case errors.Is(err, errNoWorkload):
		case err != nil:
			return speeds, err
		case slowest.Reason != "":
			return speeds, errors.New(slowest.Reason)
		default:
			speeds.Modelled[cores] = speed
		}
	}
	return speeds, nil
}
