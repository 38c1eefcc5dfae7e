package kit

import "sync/atomic"

// Marked is a pointer and a mark that change together atomically: the textbook's
// AtomicMarkableReference. The zero value holds nil and false. It orders memory as the types of
// sync/atomic do.
type Marked[T any] struct{ pair atomicPair[T, bool] }

// Load returns the pointer and the mark.
func (m *Marked[T]) Load() (ptr *T, mark bool) { return m.pair.load() }

// Store sets the pointer and the mark.
func (m *Marked[T]) Store(ptr *T, mark bool) { m.pair.store(ptr, mark) }

// CompareAndSwap sets newPtr and newMark if m holds oldPtr and oldMark, and reports whether it did.
func (m *Marked[T]) CompareAndSwap(oldPtr, newPtr *T, oldMark, newMark bool) bool {
	return m.pair.compareAndSwap(oldPtr, newPtr, oldMark, newMark)
}

// Stamped is a pointer and a number that change together atomically: the textbook's
// AtomicStampedReference. The zero value holds nil and 0. It orders memory as the types of
// sync/atomic do.
type Stamped[T any] struct{ pair atomicPair[T, int] }

// Load returns the pointer and the stamp.
func (s *Stamped[T]) Load() (ptr *T, stamp int) { return s.pair.load() }

// Store sets the pointer and the stamp.
func (s *Stamped[T]) Store(ptr *T, stamp int) { s.pair.store(ptr, stamp) }

// CompareAndSwap sets newPtr and newStamp if s holds oldPtr and oldStamp, and reports whether it did.
func (s *Stamped[T]) CompareAndSwap(oldPtr, newPtr *T, oldStamp, newStamp int) bool {
	return s.pair.compareAndSwap(oldPtr, newPtr, oldStamp, newStamp)
}

// Invariant: a published pair never changes.
type pair[T any, Tag comparable] struct {
	ptr *T
	tag Tag
}

type atomicPair[T any, Tag comparable] struct{ box atomic.Pointer[pair[T, Tag]] }

func (a *atomicPair[T, Tag]) load() (*T, Tag) {
	p := unbox(a.box.Load())
	return p.ptr, p.tag
}

func (a *atomicPair[T, Tag]) store(ptr *T, tag Tag) { a.box.Store(&pair[T, Tag]{ptr, tag}) }

func (a *atomicPair[T, Tag]) compareAndSwap(oldPtr, newPtr *T, oldTag, newTag Tag) bool {
	// Another box may hold an equal pair, so a lost race is not yet a failure.
	for {
		box := a.box.Load()
		if unbox(box) != (pair[T, Tag]{oldPtr, oldTag}) {
			return false
		}
		if a.box.CompareAndSwap(box, &pair[T, Tag]{newPtr, newTag}) {
			return true
		}
	}
}
