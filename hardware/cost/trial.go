package cost

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/hardware/workload"
)

// judge sets up a lab, listens for what it needs to count, and runs a workload or a script of its own.
// A run that the solution does not let finish ends the judge there; see [must].
type judge func(*trial) verdict

// loadJudge is a judge for one workload.
type loadJudge func(*trial, workload.Workload) verdict

// trial is the judging of one promise.
type trial struct {
	checker.Trial
	dice  uint32 // seeds all chance in its runs
	runs  int
	cores int    // the most that a run has used
	chart *chart // watches the run that is repeated for a finding
}

// A replay token holds the dice, and then the promise's name.
const diceBytes = 4

func diceOf(seed uint64) uint32 { return checker.NewRand(seed, "cost").Uint32() }

func promise(name string, bound float64, unit string, measure judge) checker.Promise {
	return checker.Promise{Name: name, Bound: bound, Unit: unit, Judge: measure.run}
}

func (measure judge) run(given checker.Trial) (checker.Result, error) {
	t, name := &trial{Trial: given, dice: diceOf(given.Options.Seed)}, given.Promise.String()
	if token := given.Options.Replay; token != "" {
		run, err := failure.ParseToken(token)
		if err != nil || len(run) < diceBytes || string(run[diceBytes:]) != name {
			return checker.Result{}, cmp.Or(err, checker.ErrOtherPromise)
		}
		t.dice = binary.BigEndian.Uint32(run)
	}
	var v verdict
	err := attempt(func() { v = measure(t) })
	// Code that is told of few processors may rightly do what would be slow on many.
	for host := &t.Target.Host; (err != nil || v.finding != nil) && host.Processors != 0 && host.Processors < t.cores; {
		host.Processors = t.cores
		err = attempt(func() { v = measure(t) })
	}
	if stopped, ok := errors.AsType[*stoppedError](err); ok {
		v = verdict{bound: t.Promise.Bound, finding: &stopped.Failure}
	} else if err != nil {
		return checker.Result{}, fmt.Errorf("judging the promise %q: %w", name, err)
	}
	if v.finding != nil && v.repeat != nil {
		v.finding.CacheLines = checker.OrElse(nil, func() []failure.CacheLine { return t.cacheLines(v.repeat, v.finding.Site) })
	}
	if v.finding != nil {
		v.finding.Replay = failure.Token(append(binary.BigEndian.AppendUint32(nil, t.dice), name...))
	}
	return checker.Result{Failure: v.finding, Runs: t.runs, Measured: rounded(v.measured), Bound: rounded(v.bound)}, nil
}

func (t *trial) methodName(m history.Method) string { return t.Target.Spec.Methods[m].Name }

func (t *trial) rand() *rand.Rand { return checker.NewRand(uint64(t.dice), "workload") }

// verdict is a measurement beside its ceiling. The promise is broken if there is a finding.
type verdict struct {
	measured, bound float64
	finding         *failure.Failure
	repeat          func() // makes the one run whose cache lines explain the finding
}

// weigh sets a measurement beside the promise's bound. A judge must explain one that is over it.
func (t *trial) weigh(measured float64) verdict {
	return verdict{measured: measured, bound: t.Promise.Bound}
}

func (v verdict) over() bool { return v.measured > v.bound }

// because adds the finding, if the measurement is over its bound.
func (v verdict) because(site failure.Site, title, format string, args ...any) verdict {
	if v.over() {
		v.finding = &failure.Failure{Kind: failure.Cost, Title: title, Message: fmt.Sprintf(format, args...), Site: site}
	}
	return v
}

// onEach gives the first broken verdict, or else the highest.
func (t *trial) onEach(workloads []workload.Workload, measure loadJudge) (worst verdict) {
	if len(workloads) == 0 {
		refuse("there is no workload to judge it on")
	}
	for _, w := range workloads {
		if v := measure(t, w); v.finding != nil {
			return v
		} else if v.measured >= worst.measured {
			worst = v
		}
	}
	return worst
}

func ratio(count, of int) float64 { return float64(count) / float64(max(of, 1)) }

func rounded(x float64) float64 { return math.Round(100*x) / 100 }
