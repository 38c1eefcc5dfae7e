package cost

import (
	"errors"
	"fmt"
	"time"

	"lockstep/checker"
	"lockstep/hardware"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

// A table has many rows and costs no mark, so each gets a smaller budget than a judge's run.
const (
	figureBudget  = 1_000_000
	roundsPerCore = 48
)

// Figures runs workloads in the model, and gives a row for each workload and number of cores.
func Figures(target *checker.Target, workloads []workload.Workload, request hardware.Request, o checker.Options) ([]hardware.Modelled, error) {
	coreCounts, sockets := request.Cores, max(request.Sockets, 1)
	if sockets > model.MaxSockets {
		return nil, fmt.Errorf("the cache model has 1 or %d sockets, not %d", model.MaxSockets, sockets)
	}
	t := &trial{Trial: checker.Trial{Target: target}, dice: diceOf(o.Seed)}
	var rows []hardware.Modelled
	for _, w := range workloads {
		for _, cores := range coreCounts {
			if cores < 1 || cores > model.MaxCores {
				return nil, fmt.Errorf("the cache model has 1 to %d cores, not %d", model.MaxCores, cores)
			}
			if !w.Supports(cores) {
				continue
			}
			var row hardware.Modelled
			err := attempt(func() { row = t.figures(w, cores, sockets, request.Traffic) })
			if stopped, ok := errors.AsType[*stoppedError](err); ok {
				row.Reason = stopped.Message
			} else if err != nil {
				return nil, err
			}
			row.Workload, row.Cores, row.Sockets = w.Name, cores, sockets
			rows = append(rows, row)
			if o.Progress != nil {
				o.Progress(ratio(len(rows), len(workloads)*len(coreCounts)))
			}
		}
	}
	return rows, nil
}

func (t *trial) figures(w workload.Workload, cores, sockets int, traffic bool) hardware.Modelled {
	l := t.newLab(model.Config{Sockets: sockets})
	counts, made, heat := l.tally(), l.countAllocations(), l.watchHeat()
	misses := &blame{}
	if traffic {
		misses = l.blameMisses()
	}
	window := l.apply(load{Workload: w, cores: cores, rounds: standardRounds + roundsPerCore*cores, budget: figureBudget})
	return hardware.Modelled{
		Calls:            window.calls,
		Throughput:       float64(window.calls) / time.Duration(max(window.until-window.began, 1)).Seconds(),
		Misses:           window.perCall(counts.misses),
		RemoteMisses:     window.perCall(counts.remoteMisses),
		ReadModifyWrites: window.perCall(counts.updates),
		Locks:            window.perCall(counts.locks),
		Steps:            window.perCall(counts.steps),
		Allocations:      window.perCall(made.shared.total),
		HottestShare:     window.perCall(heat.words.most),
		Traffic:          misses.traffic(window),
	}
}
