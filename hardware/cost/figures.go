package cost

import (
	"errors"
	"fmt"
	"time"

	"lockstep/hardware/model"
	"lockstep/hardware/workload"
	"lockstep/internal/job"
	"lockstep/internal/report"
)

// A table has many rows and costs no mark, so each gets a smaller budget than a judge's run.
const (
	figureBudget  = 1_000_000
	roundsPerCore = 48
)

// Figures answers a job's [job.ModelRequest], with a row for each workload and number of cores.
func Figures(solution Solution, j job.Job, progress func(float64)) ([]report.Modelled, error) {
	sockets := max(j.Model.Sockets, 1)
	if sockets > model.MaxSockets {
		return nil, fmt.Errorf("the cache model has 1 or %d sockets, not %d", model.MaxSockets, sockets)
	}
	t := &trial{Solution: solution, dice: diceOf(j.Seed)}
	var rows []report.Modelled
	for _, w := range solution.Workloads {
		for _, cores := range j.Model.Cores {
			if cores < 1 || cores > model.MaxCores {
				return nil, fmt.Errorf("the cache model has 1 to %d cores, not %d", model.MaxCores, cores)
			}
			if !w.Supports(cores) {
				continue
			}
			row, err := t.figures(w, cores, sockets)
			if stopped, ok := errors.AsType[*stoppedError](err); ok {
				row.Reason = stopped.Message
			} else if err != nil {
				return nil, err
			}
			row.Workload, row.Cores, row.Sockets = w.Name, cores, sockets
			rows = append(rows, row)
			progress(ratio(len(rows), len(solution.Workloads)*len(j.Model.Cores)))
		}
	}
	return rows, nil
}

func (t *trial) figures(w workload.Workload, cores, sockets int) (report.Modelled, error) {
	l := t.newLab(model.Config{Sockets: sockets})
	counts, made, heat := watch(l, &tally{lab: l}), watch(l, newAllocations(l)), watch(l, newHeat(l))
	window, err := l.apply(load{Workload: w, cores: cores, rounds: standardRounds + roundsPerCore*cores, budget: figureBudget})
	if err != nil {
		return report.Modelled{}, err
	}
	return report.Modelled{
		Calls:            window.calls,
		Throughput:       float64(window.calls) / time.Duration(max(window.until-window.began, 1)).Seconds(),
		Misses:           window.perCall(counts.misses),
		RemoteMisses:     window.perCall(counts.remoteMisses),
		ReadModifyWrites: window.perCall(counts.updates),
		Locks:            window.perCall(counts.locks),
		Steps:            window.perCall(counts.steps),
		Allocations:      window.perCall(made.shared.total),
		HottestShare:     window.perCall(heat.words.most),
	}, nil
}
