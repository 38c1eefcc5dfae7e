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
func spread(t *trial, w workload.Workload) (verdict, error) {
	v, err := t.spreadOn(model.Config{}, w)
	if !v.over() && !ranOut(err) {
		return v, err
	}
	second, secondErr := t.spreadOn(model.Config{Ideal: true}, w)
	if err != nil || secondErr == nil && second.measured < v.measured {
		return second, secondErr
	}
	return v, nil
}

func (t *trial) spreadOn(config model.Config, w workload.Workload) (verdict, error) {
	l := t.newLab(config)
	heat := watch(l, newHeat(l))
	ld := standardLoad(w, model.MaxCores)
	ld.rounds *= 4 // a share of few calls is mostly chance
	window, err := l.apply(ld)
	if err != nil {
		return verdict{}, err
	}
	v, hottest := t.weigh(window.perCall(heat.words.most)), heat.words.first
	if !v.over() {
		return v, nil
	}
	v = shownBy(v, func() (verdict, error) { return t.spreadOn(config, w) })
	return v.because(heat.sites[hottest], "one word is hot", "On %d cores, %.0f%% of the calls change `%s`, and the promise allows %.0f%%. "+
		"Changes to one word happen one after another, however many cores there are.",
		ld.cores, 100*v.measured, l.name(hottest), 100*v.bound), nil
}

// heat counts, for each word, the calls that change it.
type heat struct {
	blind
	lab     *lab
	current perThread[changes]
	words   ranking[unsafe.Pointer]
	sites   map[unsafe.Pointer]failure.Site // of each word's second change; most words have only one
}

func newHeat(l *lab) *heat { return &heat{lab: l, sites: map[unsafe.Pointer]failure.Site{}} }

// changes are the words that a thread has changed in its current round.
type changes struct {
	words []unsafe.Pointer // in order, so that ties fall the same way every time
	by    map[unsafe.Pointer]*changers
	calls int
}

type changers struct{ calls, latest int }

func (h *heat) Changed(t *sched.Thread, addr unsafe.Pointer, _ uintptr) {
	if !t.Call().Open || !h.lab.Binds(history.Method(t.Call().Method)) {
		return
	}
	if _, known := h.sites[addr]; !known && h.words.counts[addr] > 0 {
		h.sites[addr] = sched.Here()
	}
	c := h.current.of(t)
	if c.by == nil {
		c.by = map[unsafe.Pointer]*changers{}
	}
	by := entry(c.by, addr)
	if by.calls == 0 {
		c.words = append(c.words, addr)
	}
	if by.calls == 0 || by.latest != c.calls {
		by.calls, by.latest = by.calls+1, c.calls
	}
}

func (h *heat) returned(t *sched.Thread, _ history.Op, _ history.Result) { h.current.of(t).calls++ }

// roundEnded counts a Lock and its Unlock, which are one operation, only once.
func (h *heat) roundEnded(t *sched.Thread, operations int) {
	c := h.current.of(t)
	if h.lab.measuring {
		for _, addr := range c.words {
			h.words.add(addr, min(c.by[addr].calls, operations))
		}
	}
	*c = changes{}
}
