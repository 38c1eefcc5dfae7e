package cost

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/hardware/workload"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// trial is the judging of one promise.
type trial struct {
	Solution
	promise exercise.Promise
	dice    uint32
	runs    int
}

// binds reports whether the promise is about method m.
func (t *trial) binds(m history.Method) bool {
	return len(t.promise.Methods) == 0 || slices.Contains(t.promise.Methods, t.methodName(m))
}

func (t *trial) methodName(m history.Method) string { return t.Subject.Spec.Methods[m].Name }

func (t *trial) rand() *rand.Rand { return checker.NewRand(uint64(t.dice), "workload") }

// verdict is a measurement beside its ceiling. The promise is broken if there is a finding.
type verdict struct {
	measured, bound float64
	finding         *report.Finding
}

// weigh sets a measurement beside the promise's bound. A judge must explain one that is over it.
func (t *trial) weigh(measured float64) verdict {
	return verdict{measured: measured, bound: t.promise.Bound}
}

func (v verdict) over() bool { return v.measured > v.bound }

// because adds the finding, if the measurement is over its bound.
func (v verdict) because(site report.Site, title, format string, args ...any) verdict {
	if v.over() {
		v.finding = &report.Finding{Kind: report.KindCost, Title: title, Message: fmt.Sprintf(format, args...), Site: site}
	}
	return v
}

// eachWorkload makes a judge that gives the first broken verdict, or else the highest.
func eachWorkload(measure func(*trial, workload.Workload) (verdict, error)) func(*trial) (verdict, error) {
	return func(t *trial) (worst verdict, err error) {
		if len(t.Workloads) == 0 {
			return verdict{}, errors.New("the family has no workload")
		}
		for _, w := range t.Workloads {
			v, err := measure(t, w)
			if err != nil || v.finding != nil {
				return v, err
			}
			if v.measured >= worst.measured {
				worst = v
			}
		}
		return worst, nil
	}
}

// stoppedError is a run that the solution did not let finish. It breaks the promise on trial.
type stoppedError struct{ report.Finding }

func (e *stoppedError) Error() string { return e.Message }

func ratio(count, of int) float64 { return float64(count) / float64(max(of, 1)) }

func rounded(x float64) float64 { return math.Round(100*x) / 100 }
