package workload

import (
	"fmt"
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/history"
)

// Tickets has every thread draw numbers from a counter. Together they must draw 0, 1, 2, …,
// each once.
func Tickets(next history.Method) Workload {
	begin := func(_ checker.Instance, threads int, _ *rand.Rand) Run {
		drawers := make([]drawer, threads)
		run := Run{Audit: func(checker.Instance) error { return auditTickets(drawers) }}
		for id := range drawers {
			drawers[id].next = history.Op{Thread: id, Method: next}
			run.Rounds = append(run.Rounds, drawers[id].round)
		}
		return run
	}
	return Workload{Name: "tickets", Begin: begin}
}

type drawer struct {
	_     padding
	next  history.Op
	drawn tally
}

func (d *drawer) round(core Core) int {
	d.drawn.add(core.Call(d.next).Value)
	return 1
}

func auditTickets(drawers []drawer) error {
	var drawn, wanted tally
	for i := range drawers {
		drawn.merge(drawers[i].drawn)
	}
	for value := range drawn.count {
		wanted.add(value)
	}
	if drawn != wanted {
		return fmt.Errorf("%d calls did not return each number from 0 to %d once", drawn.count, drawn.count-1)
	}
	return nil
}
