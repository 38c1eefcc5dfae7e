// Package cost judges the promises that are about counts: cache misses, locks, steps and
// allocations. It runs the solution in the cache model, so a verdict is the same on every machine.
//
// A judge is a function from a trial to a verdict, listed in judges. It sets up a lab, attaches
// watchers that count what it needs, and runs one of the family's workloads or a script of its own.
package cost

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"lockstep/checker"
	"lockstep/hardware/workload"
	"lockstep/internal/exercise"
	"lockstep/internal/job"
	"lockstep/internal/report"
)

// Solution is a student's object, with the ways in which its family loads it.
type Solution struct {
	Subject   *checker.Subject
	Workloads []workload.Workload
}

type judge struct {
	unit    string
	measure func(*trial) (verdict, error)
}

var judges = map[exercise.Property]judge{
	exercise.Flat.Property:          {"misses per call", eachWorkload(flat)},
	exercise.FewMisses.Property:     {"misses per call", eachWorkload(fewMisses)},
	exercise.QuietWaiting.Property:  {"misses per 1000 steps", eachWorkload(quietWaiting)},
	exercise.LocalSpinning.Property: {"of the calls", eachWorkload(localSpinning)},
	exercise.NoAllocation.Property:  {"allocations per call", eachWorkload(noAllocation)},
	exercise.Local.Property:         {"of the pairs", local},
	exercise.LocalButClock.Property: {"of the pairs", local},
	exercise.FewLocks.Property:      {"times as many locks", eachWorkload(fewLocks)},
	exercise.OneTraversal.Property:  {"traversals per call", eachWorkload(oneTraversal)},
	exercise.ReadOnly.Property:      {"writes", readOnly},
	exercise.Apart.Property:         {"shared lines", apart},
	exercise.SteadyMemory.Property:  {"bytes per call", eachWorkload(steadyMemory)},
	exercise.Spread.Property:        {"of the calls", eachWorkload(spread)},
	exercise.FewUpdates.Property:    {"of the calls", eachWorkload(fewUpdates)},
	exercise.FewGoroutines.Property: {"for each worker", eachWorkload(fewGoroutines)},
	exercise.Speedup.Property:       {"times the ideal time", eachWorkload(speedup)},
	exercise.Affinity.Property:      {"of the tasks", eachWorkload(affinity)},
	exercise.Depth.Property:         {"balancers", eachWorkload(depth)},
	exercise.ShortPath.Property:     {"times as long", eachWorkload(shortPath)},
	exercise.FewestStages.Property:  {"beyond ⌈log2 n⌉", eachWorkload(fewestStages)},
	exercise.LinearTraffic.Property: {"misses per thread", eachWorkload(linearTraffic)},
	exercise.Sleeps.Property:        {"steps", sleeps},
	exercise.Scales.Property:        {"times as many steps", scales},
	exercise.Ordered.Property:       {"of the pairs", ordered},
	exercise.Grows.Property:         {"bytes per key", grows},
	exercise.LoadFactor.Property:    {"times as many steps", loadFactor},
	exercise.ReusesSlots.Property:   {"bytes per slot", reusesSlots},
	exercise.OnlyTables.Property:    {"allocations per call", onlyTables},
}

// Check judges the exercise's cost promises, or only the one that the job's replay token names.
func Check(solution Solution, j job.Job, progress func(float64)) (report.Check, error) {
	promises, dice, err := assigned(j)
	if err != nil {
		return report.Check{}, err
	}
	var results []report.Promise
	runs := 0
	for i, p := range promises {
		t := &trial{Solution: solution, promise: p, dice: dice}
		result, err := t.judge()
		if err != nil {
			return report.Check{}, fmt.Errorf("judging the promise %q: %w", p.Name(), err)
		}
		if result.Finding != nil {
			run := append(binary.BigEndian.AppendUint32(nil, dice), p.Name()...)
			result.Finding.Replay = job.Token{Exercise: j.Exercise.ID, Check: exercise.Cost, Run: run}.String()
		}
		results, runs = append(results, result), runs+t.runs
		progress(float64(i+1) / float64(len(promises)))
	}
	check := report.Promised(exercise.Cost, results)
	check.Schedules = runs
	return check, nil
}

// assigned gives the promises that a job is about, and the seed of all chance in their runs.
func assigned(j job.Job) (promises []exercise.Promise, dice uint32, err error) {
	promises = j.Exercise.PromisesOf(exercise.Cost)
	if j.Replay == "" {
		return promises, diceOf(j.Seed), nil
	}
	token, err := job.ParseToken(j.Replay)
	if err != nil {
		return nil, 0, err
	}
	const diceBytes = 4
	if len(token.Run) < diceBytes {
		return nil, 0, job.ErrBadToken
	}
	name := string(token.Run[diceBytes:])
	i := slices.IndexFunc(promises, func(p exercise.Promise) bool { return p.Name() == name })
	if i < 0 {
		return nil, 0, fmt.Errorf("%s has no cost promise %q; run the check again for a new token", j.Exercise.ID, name)
	}
	return promises[i : i+1], binary.BigEndian.Uint32(token.Run), nil
}

func diceOf(seed uint64) uint32 { return checker.NewRand(seed, "cost").Uint32() }

func (t *trial) judge() (report.Promise, error) {
	judge, ok := judges[t.promise.Property]
	if !ok {
		return report.Promise{}, errors.New("the cost check has no such judge")
	}
	v, err := judge.measure(t)
	if stopped, ok := errors.AsType[*stoppedError](err); ok {
		v = verdict{bound: t.promise.Bound, finding: &stopped.Finding}
	} else if err != nil {
		return report.Promise{}, err
	}
	result := report.Promise{
		Name: t.promise.Name(), Status: report.Pass,
		Measured: rounded(v.measured), Bound: rounded(v.bound), Unit: judge.unit,
	}
	if v.finding != nil {
		result.Status, result.Finding = report.Fail, v.finding
	}
	return result, nil
}
