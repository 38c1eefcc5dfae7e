package sched

import "unsafe"

// This file and the next two, location.go and fence.go, model words with memory orders, after the RC11
// model of Lahav, Vafeiadis, Kang, Hur and Dreyer. "Happens before" is the order of the vector clocks that
// find races, so locks and channels carry it too. A run without clocks is sequentially consistent.

// Order says how a step on a word, or a fence, orders other memory.
type Order int

// The orders.
const (
	Relaxed Order = iota
	Acquiring
	Releasing
	AcqRel
	SeqCst
)

// Acquires reports whether a load or a fence of this order is an acquire.
func (o Order) Acquires() bool { return o == Acquiring || o >= AcqRel }

// Releases reports whether a store or a fence of this order is a release.
func (o Order) Releases() bool { return o >= Releasing }

// weakMemory is a run's state of the model.
type weakMemory struct {
	inUse     bool
	views     []*view // by thread
	locations arena[location]
	stores    arena[store]
	spare     arena[view]
	strong    int   // counts the sequentially consistent stores and fences, whose one order is that of the run
	fenced    clock // all that happens before any full fence so far
	watcher   func(Kind, Order)
}

// view is a thread's part of it, beside its clock.
type view struct {
	released clock // the thread's clock at its latest release fence
	pending  clock // what its next acquire fence will acquire
	fences   []fullFence
	stale    int // loads
}

func (m *weakMemory) reset() {
	m.inUse, m.views, m.strong, m.watcher = false, m.views[:0], 0, nil
	m.locations.used, m.stores.used, m.spare.used = 0, 0, 0
	m.fenced.clear()
}

func (m *weakMemory) viewOf(t *Thread) *view {
	for m.inUse = true; len(m.views) <= int(t.ID); {
		v := m.spare.take()
		v.released.clear()
		v.pending.clear()
		v.fences, v.stale = v.fences[:0], 0
		m.views = append(m.views, v)
	}
	return m.views[t.ID]
}

// weak reports whether the step that was just granted follows the model. A run that is only screened
// for races learns here that it needs clocks.
func weak() bool {
	Unprovable("kit.Word")
	if r := current; r != nil && r.Screen && !r.alone {
		r.memory.suspect = true
	}
	return checking
}

// LoadOrdered is a step that loads *p, and may miss the latest stores.
func LoadOrdered(p *int, order Order) int {
	w := Step(Load, unsafe.Pointer(p), unsafe.Sizeof(*p))
	if !weak() {
		return *p
	}
	a := current.visit(w, order)
	value := a.read(a.choose(func(int) bool { return true }))
	a.finish(false)
	return value
}

// StoreOrdered is a step that stores to *p. It may take effect before stores that the thread has not seen.
func StoreOrdered(p *int, value int, order Order) {
	w := Step(Store, unsafe.Pointer(p), unsafe.Sizeof(*p))
	before := *p
	if *p = value; weak() {
		*p = before
		a := current.visit(w, order)
		a.write(a.choose(a.hasRoomAfter), value, false)
		a.finish(true)
	}
	w.wrote(Idle, *p != before)
}

// UpdateOrdered is a step that loads *p and, unless change declines, stores the very next value.
// Change may be asked about several values.
func UpdateOrdered(p *int, order Order, change func(old int) (value int, ok bool)) (old, value int, ok bool) {
	w := Step(Update, unsafe.Pointer(p), unsafe.Sizeof(*p))
	before := *p
	if weak() {
		a := current.visit(w, order)
		i := a.choose(func(i int) bool {
			_, writes := change(a.stores[i].value)
			return !writes || a.hasRoomAfter(i)
		})
		old = a.read(i)
		if value, ok = change(old); ok {
			a.write(i, value, true)
		}
		a.finish(ok)
	} else if value, ok = change(before); ok {
		old, *p = before, value
	} else {
		old = before
	}
	w.wrote(Idle, *p != before)
	return old, value, ok
}

// StaleLoads counts the running thread's loads that have missed a store.
func StaleLoads() int {
	if !checking {
		return 0
	}
	return current.weak.viewOf(running).stale
}

// WatchOrders has watcher told of each later step of this run that has an order. A fence is [Idle].
func WatchOrders(watcher func(Kind, Order)) {
	if r := current; r != nil {
		r.weak.inUse, r.weak.watcher = true, watcher
	}
}

// Ordered reports the order of the step that was just taken and described.
func Ordered(kind Kind, order Order) {
	if r := current; r != nil && r.weak.watcher != nil {
		r.weak.watcher(kind, order)
	}
}

// StaleTracer is a [Tracer] that shows weak memory.
type StaleTracer interface {
	// Missed says that t's latest step has not seen the store with that mark.
	Missed(t *Thread, store int)
}
