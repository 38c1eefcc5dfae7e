package cost

import (
	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

const smallestScale, largestScale = 100, 100_000

// scales judges [exercise.Scales]. It goes up by tens and stops at the first size that breaks the
// promise, since an object that does not scale would take for ever to fill.
func scales(t *trial, w workload.Workload) (v verdict, err error) {
	var base float64
	for keys := smallestScale; keys <= largestScale && v.finding == nil; keys *= 10 {
		r, err := t.alone(w, keys, func(*lab) meter { return &wordMeter{} })
		if err != nil {
			return verdict{}, err
		}
		all := r.total()
		if keys == smallestScale {
			base = max(all.mean(), 1)
		}
		v = t.weigh(max(v.measured, all.mean()/base))
		v = v.because(all.site, "calls grow with the keys", "A call takes %.0f steps among %d keys, and %.0f among %d. "+
			"The promise allows %g times as many among %d. Each word that a call reads or writes is a step.",
			base, smallestScale, all.mean(), keys, v.bound, largestScale)
	}
	return v, nil
}

// wordMeter counts the words that a call touches, so that copying a slice costs its length.
type wordMeter struct {
	blind
	call    reading
	longest int // of the calls so far
}

func (m *wordMeter) Accessed(a model.Access) {
	const wordBytes = 8
	m.call.count += max(int(a.Size)/wordBytes, 1)
	// A call that outlasts all earlier ones by half is most likely still in the loop at fault.
	if 2*m.call.count > 3*m.longest {
		m.longest, m.call.site = m.call.count, sched.Here()
	}
}

func (m *wordMeter) read() reading {
	call := m.call
	call.per, m.call = 1, reading{site: call.site}
	return call
}
