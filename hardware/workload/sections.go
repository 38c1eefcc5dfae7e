package workload

import (
	"fmt"
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/history"
)

// Sections has every thread enter a critical section again and again. Each section adds one to
// a plain counter, so two that overlap lose an update.
type Sections struct {
	Name         string
	Lock, Unlock history.Method
	// Cycles of work inside a section, and between two. The second is a mean, drawn afresh each
	// round so that the threads do not fall into step.
	Inside, Outside int
}

// Workload makes the workload that s describes.
func (s Sections) Workload() Workload { return Workload{Name: s.Name, Begin: s.begin} }

func (s Sections) begin(_ checker.Object, threads int, r *rand.Rand) Run {
	shared := new(guarded)
	visitors := make([]visitor, threads)
	run := Run{Audit: func(checker.Object) error { return auditSections(visitors, shared) }}
	for id := range visitors {
		visitors[id] = visitor{Sections: s, id: id, shared: shared, dice: *rand.NewPCG(r.Uint64(), r.Uint64())}
		run.Rounds = append(run.Rounds, visitors[id].round)
	}
	return run
}

type guarded struct {
	_       padding
	counter int
	_       padding
}

type visitor struct {
	_ padding
	Sections
	id     int
	shared *guarded
	dice   rand.PCG
	visits int
}

func (v *visitor) round(core Core) int {
	core.Call(history.Op{Thread: v.id, Method: v.Lock})
	seen := v.shared.counter
	core.Work(v.Inside)
	if core.Guarded != nil {
		core.Guarded()
	}
	v.shared.counter = seen + 1
	core.Call(history.Op{Thread: v.id, Method: v.Unlock})
	v.visits++
	if v.Outside > 0 {
		core.Work(below(&v.dice, 2*v.Outside+1))
	}
	return 1
}

func auditSections(visitors []visitor, shared *guarded) error {
	visits := 0
	for i := range visitors {
		visits += visitors[i].visits
	}
	if visits != shared.counter {
		return fmt.Errorf("%d critical sections each added one to a counter, but it reads %d, so some of them overlapped",
			visits, shared.counter)
	}
	return nil
}
