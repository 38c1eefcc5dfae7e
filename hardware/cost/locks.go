package cost

import (
	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

const fewKeys, manyKeys = 32, 512

// fewLocks judges [FewLocks].
func fewLocks(t *trial, w workload.Workload) (verdict, error) {
	newMeter := func(*lab) meter { return &lockMeter{} }
	few, err := t.alone(w, fewKeys, newMeter)
	if err != nil {
		return verdict{}, err
	}
	many, err := t.alone(w, manyKeys, newMeter)
	if err != nil {
		return verdict{}, err
	}
	// A rare outcome may not have come up among few keys, so all are set beside the dearest there.
	_, base := few.worst(func(o outcome) float64 { return few.sums[o].mean() })
	o, locks := many.worst(func(o outcome) float64 { return many.sums[o].mean() })
	v := t.weigh(locks / max(base, 1))
	if !v.over() {
		return v, nil
	}
	return v.because(many.sums[o].site, "locks its way through", "Among %d keys, a call of %s takes %.0f locks, or makes as many "+
		"read-modify-writes. Among %d keys no call takes more than about %.0f. Search without locks, and then lock only what the call changes.",
		manyKeys, t.describe(o), locks, fewKeys, base), nil
}

// lockMeter counts read-modify-writes as locks, since a lock can be made of them.
type lockMeter struct {
	blind
	call reading
}

func (m *lockMeter) Accessed(a model.Access) {
	if a.Kind != sched.Lock && a.Kind != sched.Update {
		return
	}
	// The eighth lock of a call is surely taken in the loop that is at fault.
	const inTheLoop = 8
	if m.call.count++; m.call.count == inTheLoop {
		m.call.site = sched.Here()
	}
}

func (m *lockMeter) read() reading {
	call := m.call
	call.per, m.call = 1, reading{}
	return call
}
