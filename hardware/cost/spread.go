package cost

import (
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

// spread judges [Spread]. Whether threads meet in a prism or an exchanger depends on how
// long they wait, and nobody can tune that for the model. So a solution that fails on the usual
// machine gets a second run on the ideal one, which suits any length of wait.
func spread(t *trial, w workload.Workload) verdict {
	var usual, ideal verdict
	if !withinBudget(func() { usual = t.spreadOn(model.Config{}, w) }) {
		return t.spreadOn(model.Config{Ideal: true}, w)
	}
	if usual.over() && attempt(func() { ideal = t.spreadOn(model.Config{Ideal: true}, w) }) == nil && ideal.measured < usual.measured {
		return ideal
	}
	return usual
}

func (t *trial) spreadOn(config model.Config, w workload.Workload) verdict {
	l := t.newLab(config)
	heat := l.watchHeat()
	ld := standardLoad(w, model.MaxCores)
	ld.rounds *= 4 // a share of few calls is mostly chance
	window := l.apply(ld)
	v, hottest := t.weigh(window.perCall(heat.words.most)), heat.words.first
	if !v.over() {
		return v
	}
	v.repeat = func() { t.spreadOn(config, w) }
	return v.because(heat.sites[hottest], "one word is hot", "On %d cores, %.0f%% of the calls change `%s`, and the promise allows %.0f%%. "+
		"Changes to one word happen one after another, however many cores there are.",
		ld.cores, 100*v.measured, l.name(hottest), 100*v.bound)
}

// heat counts, for each word, the calls that change it.
type heat struct {
	words ranking[unsafe.Pointer]
	sites map[unsafe.Pointer]failure.Site // of each word's second change; most words have only one
}

func (l *lab) watchHeat() *heat {
	h := &heat{sites: map[unsafe.Pointer]failure.Site{}}
	var inCall, inRound perThread[ranking[unsafe.Pointer]] // the words changed, and by how many calls
	l.Changed.On(func(c model.Change) {
		if call := c.Thread.Call(); !call.Open || !l.Binds(history.Method(call.Method)) {
			return
		}
		if _, known := h.sites[c.Addr]; !known && h.words.counts[c.Addr] > 0 {
			h.sites[c.Addr] = sched.Here()
		}
		inCall.of(c.Thread).add(c.Addr, 1)
	})
	l.returned.On(func(r response) {
		for _, addr := range inCall.take(r.thread).keys {
			inRound.of(r.thread).add(addr, 1)
		}
	})
	l.roundEnded.On(func(r round) {
		if changed := inRound.take(r.thread); l.measuring {
			for _, addr := range changed.keys {
				h.words.add(addr, min(changed.counts[addr], r.operations)) // a Lock and its Unlock count once
			}
		}
	})
	return h
}
