package workload

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"lockstep/checker"
	"lockstep/checker/history"
)

// Sections has every thread enter a critical section again and again. Each section adds one to
// a plain counter, so two that overlap lose an update.
type Sections struct {
	Name         string
	Lock, Unlock history.Method
	// Patience, if set, is the argument of a Lock that may give up. It is then called again.
	Patience time.Duration
	// ReadPercent of the sections only read the counter, between RLock and RUnlock.
	ReadPercent    int
	RLock, RUnlock history.Method
	// Cycles of work inside a section, and between two. The second is a mean, drawn afresh each
	// round so that the threads do not fall into step.
	Inside, Outside int
}

// Workload makes the workload that s describes.
func (s Sections) Workload() Workload { return Workload{Name: s.Name, Begin: s.begin} }

func (s Sections) begin(_ checker.Instance, threads int, r *rand.Rand) Run {
	shared := new(guarded)
	visitors := make([]visitor, threads)
	run := Run{Audit: func(checker.Instance) error { return auditSections(visitors, shared) }}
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
	torn   bool // the counter changed while it was reading
}

func (v *visitor) round(core Core) int {
	if v.ReadPercent > 0 && below(&v.dice, 100) < v.ReadPercent {
		v.read(core)
	} else {
		v.write(core)
	}
	if v.Outside > 0 {
		core.Work(below(&v.dice, 2*v.Outside+1))
	}
	return 1
}

func (v *visitor) read(core Core) {
	core.Call(history.Op{Thread: v.id, Method: v.RLock})
	seen := v.shared.counter
	core.Work(v.Inside)
	v.torn = v.torn || v.shared.counter != seen
	core.Call(history.Op{Thread: v.id, Method: v.RUnlock})
}

func (v *visitor) write(core Core) {
	lock := history.Op{Thread: v.id, Method: v.Lock, Args: history.Args{int(v.Patience)}}
	for held := false; !held; {
		held = core.Call(lock).OK || v.Patience == 0
	}
	seen := v.shared.counter
	core.Work(v.Inside)
	if core.Guarded != nil {
		core.Guarded()
	}
	v.shared.counter = seen + 1
	core.Call(history.Op{Thread: v.id, Method: v.Unlock})
	v.visits++
}

func auditSections(visitors []visitor, shared *guarded) error {
	visits := 0
	for i := range visitors {
		visits += visitors[i].visits
		if visitors[i].torn {
			return errors.New("a counter changed while a reader held the lock, so a writer was inside with it")
		}
	}
	if visits != shared.counter {
		return fmt.Errorf("%d critical sections each added one to a counter, but it reads %d, so some of them overlapped",
			visits, shared.counter)
	}
	return nil
}
