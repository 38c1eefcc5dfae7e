package cost

import (
	"unsafe"

	"lockstep/checker/history"
	"lockstep/checker/sched"
)

// heat counts, for each word, the calls that change it.
type heat struct {
	blind
	lab     *lab
	current perThread[changes]
	words   ranking[unsafe.Pointer]
}

// changes are the words that a thread has changed in its current round.
type changes struct {
	words []unsafe.Pointer // in order, so that ties fall the same way every time
	by    map[unsafe.Pointer]*changers
	calls int
}

type changers struct{ calls, latest int }

func (h *heat) Changed(t *sched.Thread, addr unsafe.Pointer, _ uintptr) {
	if !t.Call().Open || !h.lab.binds(history.Method(t.Call().Method)) {
		return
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
