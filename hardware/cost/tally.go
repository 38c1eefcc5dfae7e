package cost

import (
	"unsafe"

	"lockstep/checker/sched"
	"lockstep/hardware/model"
)

// tally adds up what the calls that count have cost.
type tally struct {
	blind
	lab *lab

	misses, remoteMisses int
	atomicMisses         int // those of steps, not of plain accesses
	steps                int
	updates, locks       int
}

func (t *tally) Accessed(a model.Access) {
	if !t.lab.counts(a.Thread) {
		return
	}
	t.misses += count(a.Miss)
	t.remoteMisses += count(a.Remote)
	t.atomicMisses += count(a.Miss && !a.Plain)
	t.steps += count(!a.Plain)
	t.updates += count(a.Kind == sched.Update)
}

func (t *tally) Changed(thread *sched.Thread, addr unsafe.Pointer, _ uintptr) {
	kind, word := thread.Next()
	t.locks += count(kind == sched.Lock && word.Addr() == addr && t.lab.counts(thread))
}

func (t *tally) Skipped(thread *sched.Thread, steps int) {
	if t.lab.counts(thread) {
		t.steps += steps
	}
}

func count(happened bool) int {
	if happened {
		return 1
	}
	return 0
}
