package cost

import (
	"slices"
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
)

// A thread that has used a word so many times, and learnt nothing, rests until there is news.
const looksBeforeRest = 8

// metronome runs threads in beats, as a synchronous network would. Between two beats each thread
// does all that it can without a timed step, and on a beat each takes one. So the number of beats
// depends on what threads tell each other, and not on how they wait or where their words lie.
//
// A step is timed if it learns what another thread has written in this round.
type metronome struct {
	timesWrites bool // every write is timed too, and changes to one word take turns

	beat    int
	due     []*sched.Thread // those that have yet to take this beat's step
	timed   bool            // the step being taken is one of those
	signals map[unsafe.Pointer]*signal
	players perThread[player]
	latest  *timedStep
}

// signal is a word that has changed in this round.
type signal struct {
	writer, beat int
	cause        *timedStep // the writer's latest
	known        map[*sched.Thread]bool
}

type player struct {
	latest *timedStep
	looks  map[unsafe.Pointer]int // since the latest news
}

// timedStep leads back, through the steps that held it up, to the start of the round.
type timedStep struct {
	beat           int
	caller, writer int
	addr           unsafe.Pointer
	site           failure.Site
	after          *timedStep
}

func later(a, b *timedStep) *timedStep {
	if a == nil || b != nil && b.beat > a.beat {
		return b
	}
	return a
}

// restart readies the metronome for a round with new threads.
func (m *metronome) restart() {
	*m = metronome{timesWrites: m.timesWrites, signals: map[unsafe.Pointer]*signal{}}
}

// chain is the steps that made the round as long as it was, in order.
func (m *metronome) chain() (steps []*timedStep) {
	for step := m.latest; step != nil; step = step.after {
		steps = append(steps, step)
	}
	slices.Reverse(steps)
	return steps
}

// Pick implements [sched.Picker].
func (m *metronome) Pick(r *sched.Run) sched.ThreadID {
	for {
		if t := m.nextDue(); t != nil {
			m.timed = true
			return t.ID
		}
		if t := m.nextFree(r); t != nil {
			m.timed = false
			return t.ID
		}
		m.strike(r)
	}
}

func (m *metronome) nextDue() *sched.Thread {
	for len(m.due) > 0 {
		t := m.due[0]
		m.due = m.due[1:]
		kind, w := t.Next()
		if s := m.signals[w.Addr()]; t.Enabled() && (s == nil || s.beat < m.beat || !kind.Writes()) {
			return t
		}
	}
	return nil
}

// nextFree goes round the threads, so that few turns are spent waiting for a write that is free.
func (m *metronome) nextFree(r *sched.Run) *sched.Thread {
	enabled := r.Enabled()
	from, _ := slices.BinarySearch(enabled, r.Last()+1)
	for i := range enabled {
		t := r.Thread(enabled[(from+i)%len(enabled)])
		if _, w := t.Next(); w == nil || t.Role == sched.Main || !m.isTimed(t) && m.players.of(t).looks[w.Addr()] < looksBeforeRest {
			return t
		}
	}
	return nil
}

// strike begins a beat. If all threads rest it wakes them instead, since a loop may count its turns.
func (m *metronome) strike(r *sched.Run) {
	for _, id := range r.Enabled() {
		if t := r.Thread(id); m.isTimed(t) {
			m.due = append(m.due, t)
		}
	}
	if len(m.due) > 0 {
		m.beat++
		return
	}
	for _, p := range m.players {
		clear(p.looks)
	}
}

func (m *metronome) isTimed(t *sched.Thread) bool {
	kind, w := t.Next()
	s := m.signals[w.Addr()]
	return m.timesWrites && kind.Writes() || kind != sched.Store && s != nil && !s.known[t]
}

func (m *metronome) accessed(a model.Access) {
	if a.Plain {
		return
	}
	p, s := m.players.of(a.Thread), m.signals[a.Addr]
	if m.timed || p.looks == nil {
		p.looks = map[unsafe.Pointer]int{}
	}
	p.looks[a.Addr]++
	if !m.timed {
		return
	}
	step := &timedStep{beat: m.beat, caller: a.Thread.Call().Caller, addr: a.Addr, site: sched.Here(), after: p.latest}
	if s != nil {
		s.known[a.Thread], step.writer, step.after = true, s.writer, later(s.cause, p.latest)
	}
	p.latest, m.latest = step, step
}

func (m *metronome) changed(c model.Change) {
	if !isStep(c) {
		return
	}
	t, addr, own := c.Thread, c.Addr, m.players.of(c.Thread)
	m.signals[addr] = &signal{writer: t.Call().Caller, beat: m.beat, cause: own.latest, known: map[*sched.Thread]bool{t: true}}
	for _, p := range m.players {
		if p != own && p.looks[addr] > 0 {
			clear(p.looks)
		}
	}
}

// isStep tells the change that a step makes from a plain write.
func isStep(c model.Change) bool {
	_, word := c.Thread.Next()
	return word != nil && word.Addr() == c.Addr
}
