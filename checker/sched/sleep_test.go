package sched_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/sched"
	"lockstep/checker/sim"
	"lockstep/checker/sim/atomic"
	simtime "lockstep/checker/sim/time"
)

// streaky keeps to one thread for long, so that it can hold up a rival for many turns of a loop.
type streaky struct{ *rand.Rand }

func (p streaky) Pick(r *sched.Run) sched.ThreadID {
	if r.Thread(r.Last()).Enabled() && p.IntN(40) > 0 {
		return r.Last()
	}
	return r.Enabled()[p.IntN(len(r.Enabled()))]
}

func TestWhichSleepsAreWasted(t *testing.T) {
	const day = 24 * time.Hour
	var flag atomic.Bool
	type calls = []func()
	raise := func() { flag.Store(true) }
	patiently := func() { sched.Running().Call().Patience = day; simtime.Sleep(day); raise() }
	poll := func(pause time.Duration, doublings int) func() {
		return func() {
			for d := pause; !flag.Load(); d = min(d<<doublings, day) {
				simtime.Sleep(d)
			}
		}
	}
	after := func(d time.Duration) *sim.Case[time.Time] { return sim.From(simtime.After(d)).Case() }
	for name, tc := range map[string]struct {
		calls  calls
		wasted bool
	}{
		"a second":              {calls{func() { simtime.Sleep(time.Second) }}, false},
		"an hour":               {calls{func() { simtime.Sleep(time.Hour) }}, true},
		"an hour on a timer":    {calls{func() { sim.Select(after(time.Hour)) }}, true},
		"the longer of two":     {calls{func() { sim.Select(after(time.Second), after(day)) }}, false},
		"within its patience":   {calls{patiently}, false},
		"for a patient call":    {calls{patiently, poll(time.Hour, 0)}, false},
		"a backoff that grows":  {calls{poll(time.Microsecond, 2), raise}, false},
		"a first pause of days": {calls{poll(day, 0), raise}, true},
		"a safety net that is not needed": {calls{func() {
			done := make(chan int, 1)
			sched.Go(sched.Goroutine, func() { sim.To(done).Send(1) })
			sim.Select(sim.From(done).Case(), after(day))
		}}, false},
	} {
		var r sched.Run
		wasted := false
		for seed := range uint64(300) {
			flag = atomic.Bool{}
			outcome := r.Execute(sched.Options{Picker: streaky{rand.New(rand.NewPCG(seed, 0))}}, func() {
				for id, call := range tc.calls {
					r.Spawn(func() { r.BeginCall(id, 0); call(); r.JudgeSleep(); r.EndCall() })
				}
				r.Join()
			})
			wasted = wasted || outcome == sched.Faulted
		}
		r.Close()
		assert.Equal(t, tc.wasted, wasted, name)
	}
}
