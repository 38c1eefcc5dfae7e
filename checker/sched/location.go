package sched

import (
	"slices"
	"time"
	"unsafe"
)

// Limits on how stale a word can be. Each only takes choices away, so no run breaks the model.
const (
	keptStores = 16 // of one word
	mostMisses = 3  // in a row, by one thread on one word; so a loop that waits sees a new value in the end
	// visibleAfter is when all threads see a store, by the everyday clock.
	visibleAfter = int64(time.Millisecond)
)

// location is the past of one word. Invariant: the word itself holds the value of the last store.
type location struct {
	stores []*store // in the one order on which all threads agree, which need not be that of the run
	users  []user   // by thread
}

// user is what one thread has done to a location.
type user struct {
	released clock // at its latest release here, which its later stores here pass on
	misses   int
}

// event is a point in one thread's life.
type event struct {
	thread ThreadID
	tick   uint32
}

func (t *Thread) now() event { return event{t.ID, t.clock.at(t.ID)} }

func (e event) before(c *clock) bool { return e.tick <= c.at(e.thread) }

type store struct {
	value    int
	released clock // what a load acquires with it
	written  event
	read     []event // the first by each thread
	update   bool    // it has read the store before it, so nothing may come between them
	strong   int     // its place among the sequentially consistent steps, or 0
	at       int64   // by the virtual clock
	mark     int     // in a run with a tracer
}

// seenBefore reports whether the store, or a load of it, happens before c.
func (s *store) seenBefore(c *clock) bool {
	return s.written.before(c) || slices.ContainsFunc(s.read, func(e event) bool { return e.before(c) })
}

func (m *weakMemory) newStore(value int) *store {
	s := m.stores.take()
	s.released.clear()
	*s = store{value: value, released: s.released, read: s.read[:0]}
	return s
}

// visitor is one step of the running thread on a location.
type visitor struct {
	*location
	run   *Run
	word  *Word
	view  *view
	user  *user
	order Order
}

func (r *Run) visit(w *Word, order Order) visitor {
	m, t := &r.weak, running
	l := (*location)(w.state)
	if l == nil {
		l = m.locations.take()
		l.stores, l.users, w.state = l.stores[:0], l.users[:0], unsafe.Pointer(l)
	}
	// Any other value was written while nothing could race with it, so everybody has seen it.
	if value := *(*int)(w.addr); len(l.stores) == 0 || l.stores[len(l.stores)-1].value != value {
		l.stores = append(l.stores[:0], m.newStore(value))
	}
	for len(l.users) <= int(t.ID) {
		l.users = append(l.users, user{})
	}
	return visitor{l, r, w, m.viewOf(t), &l.users[t.ID], order}
}

// oldest gives the first store that the step may read, or follow.
func (a *visitor) oldest() int {
	r, t, last := a.run, running, len(a.stores)-1
	if a.user.misses >= mostMisses || last == 0 || a.stores[last].seenBefore(&t.clock) {
		return last
	}
	fence := r.weak.lastFenceBefore(&t.clock)
	for i := last; i > 0; i-- {
		switch s := a.stores[i]; {
		case s.seenBefore(&t.clock),
			fence != nil && (s.seenBefore(&fence.earlier) || 0 < s.strong && s.strong < fence.number),
			a.order == SeqCst && (s.strong > 0 || s.written.before(&r.weak.fenced)),
			r.Patience > 0 && r.now-s.at >= visibleAfter:
			return i
		}
	}
	return 0
}

// choose draws one of the stores that fit. The last always does, and has half of the chance.
func (a *visitor) choose(fits func(i int) bool) int {
	var buffer [keptStores]int
	last, older := len(a.stores)-1, buffer[:0]
	for i, oldest := last-1, a.oldest(); i >= oldest; i-- {
		if fits(i) {
			older = append(older, i)
		}
	}
	if n := len(older); n > 0 {
		if drawn := int(Draw(uint64(2 * n))); drawn >= n {
			a.miss()
			return older[drawn-n]
		}
	}
	a.user.misses = 0
	return last
}

// miss also keeps the thread from being taken for a spinner, since it has more to learn here.
func (a *visitor) miss() {
	a.user.misses++
	running.window = a.run.fresh()
	if tracer, ok := a.run.Tracer.(StaleTracer); ok {
		tracer.Missed(running, a.stores[len(a.stores)-1].mark)
	}
}

func (a *visitor) hasRoomAfter(i int) bool { return i == len(a.stores)-1 || !a.stores[i+1].update }

func (a *visitor) read(i int) int {
	t, s := running, a.stores[i]
	if i < len(a.stores)-1 {
		a.view.stale++
	}
	if !slices.ContainsFunc(s.read, func(e event) bool { return e.thread == t.ID }) {
		s.read = append(s.read, t.now())
	}
	if a.order.Acquires() {
		t.clock.join(&s.released)
	} else {
		a.view.pending.join(&s.released)
	}
	return s.value
}

// write puts a store right after the one at index i.
func (a *visitor) write(i, value int, update bool) {
	r, t := a.run, running
	s := r.weak.newStore(value)
	s.written, s.update, s.at = t.now(), update, r.now
	if a.order.Releases() {
		a.user.released.join(&t.clock)
	}
	s.released.join(&a.user.released)
	s.released.join(&a.view.released)
	if update {
		s.released.join(&a.stores[i].released)
	}
	if a.order == SeqCst {
		r.weak.strong++
		s.strong = r.weak.strong
	}
	if r.Tracer != nil {
		s.mark = r.Tracer.Mark()
	}
	if a.stores = slices.Insert(a.stores, i+1, s); len(a.stores) > keptStores {
		a.stores = slices.Delete(a.stores, 0, 1)
	}
	*(*int)(a.word.addr) = a.stores[len(a.stores)-1].value
}

// finish looks for a race with a plain access to the word itself.
func (a *visitor) finish(wrote bool) {
	t := running
	a.word.unchecked = false
	a.run.checkAtomic(t, a.word, wrote)
	if wrote && a.order.Releases() {
		t.clock.advance(t.ID)
	}
}
