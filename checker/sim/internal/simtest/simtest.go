// Package simtest runs the stand-ins' tests under the scheduler.
package simtest

import (
	"math/rand/v2"

	"lockstep/checker/sched"
)

const schedules = 200

// Explore runs a scenario under many random schedules, and calls ended after each.
func Explore(options sched.Options, scenario func(r *sched.Run), ended func(*sched.Run, sched.Outcome)) {
	var r sched.Run
	defer r.Close()
	for seed := range uint32(schedules) {
		options.Picker, options.Dice = random{rand.New(rand.NewPCG(uint64(seed), 0))}, seed
		ended(&r, r.Execute(options, func() { scenario(&r) }))
	}
}

// Together runs each body as a call by a thread of its own, whose id is its index.
func Together(r *sched.Run, bodies ...func()) {
	for id, body := range bodies {
		r.Spawn(func() {
			r.BeginCall(id, 0)
			body()
			r.EndCall()
		})
	}
	r.Join()
}

type random struct{ *rand.Rand }

func (p random) Pick(r *sched.Run) sched.ThreadID { return r.Enabled()[p.IntN(len(r.Enabled()))] }
