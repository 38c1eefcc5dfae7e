package cost

import (
	"lockstep/checker/sched"
	"lockstep/hardware/model"
)

// tally adds up what the calls that count have cost.
type tally struct {
	misses, remoteMisses int
	atomicMisses         int // those of steps, not of plain accesses
	steps                int
	updates, locks       int
}

func (l *lab) tally() *tally {
	t := &tally{}
	l.Accessed.On(func(a model.Access) {
		if l.counts(a.Thread) {
			t.misses += count(a.Miss)
			t.remoteMisses += count(a.Remote)
			t.atomicMisses += count(a.Miss && !a.Plain)
			t.steps += count(!a.Plain)
			t.updates += count(a.Kind == sched.Update)
		}
	})
	l.Changed.On(func(c model.Change) {
		kind, word := c.Thread.Next()
		t.locks += count(kind == sched.Lock && word.Addr() == c.Addr && l.counts(c.Thread))
	})
	l.Skipped.On(func(s model.Skip) { t.steps += s.Steps * count(l.counts(s.Thread)) })
	return t
}
