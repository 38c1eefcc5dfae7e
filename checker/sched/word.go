package sched

import "unsafe"

// Word is what the scheduler knows about one synchronisation variable in one run.
//
// Its methods report the effects of the step that was just taken. They follow Go's memory model
// as its race detector reads it, so that both find the same races.
type Word struct {
	// PerCore marks a word that stands for one on each core, as that of a sync.Pool does.
	PerCore bool

	addr       unsafe.Pointer
	epoch      uint32 // of the memory, when the word was made
	size       uintptr
	bytes      mode  // of its cell
	sibling    *Word // the next word within the same eight bytes
	cell       *cell
	released   Stamp
	visits     []visit  // by thread for the first few, and then only for those that have come
	latecomers []int32  // where those are in visits, by id less fewThreads; 0 for none
	watchers   uint64   // a bit for each thread that has touched it since a rival changed it, by id modulo 64
	changer    ThreadID // who changed it last; the main thread if nobody has
	unchecked  bool     // the access of the latest step has yet to be checked for races
	state      unsafe.Pointer
	spot       int // in a [Graph], if that agrees
}

// Addr is the word's address.
func (w *Word) Addr() unsafe.Pointer { return w.addr }

// Size is the word's size in bytes; 0 if the address only names an object.
func (w *Word) Size() uintptr { return w.size }

// Loaded reports an atomic load, or a CompareAndSwap that failed.
func (w *Word) Loaded() {
	if checking {
		w.order(Load)
	}
}

// Stored reports an atomic store, and whether the value differs from the old one.
func (w *Word) Stored(changed bool) { w.wrote(Store, changed) }

// Updated reports a read-modify-write that wrote, and whether the value differs from the old one.
func (w *Word) Updated(changed bool) { w.wrote(Update, changed) }

// order looks for a race with the access, and passes the happens-before order on through w.
func (w *Word) order(kind Kind) {
	t, released := running, &w.released.clock
	if kind == Store {
		released.clear()
	} else {
		t.clock.join(released)
	}
	if w.unchecked {
		w.unchecked = false
		current.checkAtomic(t, w, kind != Load)
	}
	if kind != Load {
		released.join(&t.clock)
		t.clock.advance(t.ID)
	}
}

// Changed reports a change that orders no memory by itself. Use it with a [Stamp] where the
// three methods above would order too much. It wakes the threads that spin on w.
func (w *Word) Changed() { w.wrote(Idle, true) }

// wrote orders memory as a step of that kind does, which for Idle is not at all.
func (w *Word) wrote(kind Kind, changed bool) {
	if checking && kind != Idle {
		w.order(kind)
	}
	r := current
	if !changed || r == nil || w.addr == nil {
		return
	}
	t := running
	t.call.LastWrite = r.time
	w.changer = t.ID
	if len(w.visits) > 0 {
		w.visitOf(t).weight -= idleTouchWeight - changingTouchWeight
		if w.watchers&^t.bit != 0 || r.count > watcherBits {
			r.wakeSpinners(t, w)
		}
	}
	if r.Observer != nil {
		r.Observer.Changed(t, w)
	}
}

// visitBy gives a thread's visit, or nil.
func (w *Word) visitBy(id ThreadID) *visit {
	at := int(id)
	if id >= fewThreads {
		if at -= fewThreads; at >= len(w.latecomers) || w.latecomers[at] == 0 {
			return nil
		}
		at = int(w.latecomers[at])
	}
	if at >= len(w.visits) {
		return nil
	}
	return &w.visits[at]
}

func (w *Word) visitOf(t *Thread) *visit {
	if int(t.ID) < min(len(w.visits), fewThreads) {
		return &w.visits[t.ID]
	}
	return w.lateVisit(t.ID)
}

func (w *Word) lateVisit(id ThreadID) *visit {
	for len(w.visits) < min(int(id)+1, fewThreads) {
		w.visits = append(w.visits, visit{})
	}
	if v := w.visitBy(id); v != nil {
		return v
	}
	late := int(id) - fewThreads
	w.latecomers = append(w.latecomers, make([]int32, max(late+1-len(w.latecomers), 0))...)
	w.latecomers[late], w.visits = int32(len(w.visits)), append(w.visits, visit{})
	return &w.visits[len(w.visits)-1]
}

// WordAt returns the word at addr without taking a step, for an operation on several objects.
func WordAt(addr unsafe.Pointer, size uintptr) *Word {
	r := current
	if r == nil {
		if away == nil {
			return &Word{}
		}
		r = away.run // a print may ask for the length of a channel
	}
	return r.memory.word(addr, size, r.count)
}

// State returns the side state of the object at w, for a stand-in that has no room for it. It is
// zero at first and lasts for one run. All calls for one word must use the same S.
func State[S any](w *Word) *S {
	if current != nil && w == &current.memory.loose {
		w = WordAt(w.addr, w.size)
	}
	if w.state == nil {
		w.state = unsafe.Pointer(new(S))
	}
	return (*S)(w.state)
}
