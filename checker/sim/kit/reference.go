package kit

import "lockstep/checker/sched"

// Marked is the twin of the kit's Marked.
type Marked[T any] struct{ pair atomicPair[T, bool] }

func (m *Marked[T]) Load() (ptr *T, mark bool) { return m.pair.load() }

func (m *Marked[T]) Store(ptr *T, mark bool) { m.pair.store(pair[T, bool]{ptr, mark}) }

func (m *Marked[T]) CompareAndSwap(oldPtr, newPtr *T, oldMark, newMark bool) bool {
	return m.pair.compareAndSwap(pair[T, bool]{oldPtr, oldMark}, pair[T, bool]{newPtr, newMark})
}

// Stamped is the twin of the kit's Stamped.
type Stamped[T any] struct{ pair atomicPair[T, int] }

func (s *Stamped[T]) Load() (ptr *T, stamp int) { return s.pair.load() }

func (s *Stamped[T]) Store(ptr *T, stamp int) { s.pair.store(pair[T, int]{ptr, stamp}) }

func (s *Stamped[T]) CompareAndSwap(oldPtr, newPtr *T, oldStamp, newStamp int) bool {
	return s.pair.compareAndSwap(pair[T, int]{oldPtr, oldStamp}, pair[T, int]{newPtr, newStamp})
}

type pair[T any, Tag comparable] struct {
	ptr *T
	tag Tag
}

func (p pair[T, Tag]) show() string { return sched.Show(p.ptr) + ", " + sched.Show(p.tag) }

type atomicPair[T any, Tag comparable] struct{ slot slot[pair[T, Tag]] }

func (a *atomicPair[T, Tag]) load() (*T, Tag) {
	w := a.slot.step(sched.Load)
	p := a.slot.get()
	if sched.Tracing() {
		sched.Describe("Load() → " + p.show())
	}
	w.Loaded()
	return p.ptr, p.tag
}

func (a *atomicPair[T, Tag]) store(p pair[T, Tag]) {
	w := a.slot.step(sched.Store)
	if sched.Tracing() {
		sched.Describe("Store(" + p.show() + ")")
	}
	changed := a.slot.get() != p
	a.slot.set(p)
	w.Stored(changed)
}

func (a *atomicPair[T, Tag]) compareAndSwap(old, p pair[T, Tag]) bool {
	w := a.slot.step(sched.Update)
	swapped := a.slot.get() == old
	if sched.Tracing() {
		sched.Describe("CompareAndSwap(" + sched.Show(old.ptr) + ", " + sched.Show(p.ptr) + ", " +
			sched.Show(old.tag) + ", " + sched.Show(p.tag) + ") → " + sched.Show(swapped))
	}
	if !swapped {
		w.Loaded()
		return false
	}
	a.slot.set(p)
	w.Updated(old != p)
	return true
}
