package kit

import "sync/atomic"

// LLSC is a word with load-linked and store-conditional, which holds a value of any type, at first
// its zero value. Each method is one atomic step, which orders memory as the types of sync/atomic do.
type LLSC[T any] struct{ latest atomic.Pointer[write[T]] }

// write has an address of its own, even if T has no size.
type write[T any] struct {
	value T
	_     byte
}

// Link is a reservation of one [LLSC] word. Any write to the word breaks it, even of the same value.
// A thread may hold any number of links.
type Link[T any] struct {
	_    [0]func() // a link is no stamp, and cannot be compared
	word *LLSC[T]
	seen *write[T]
}

// Load returns the value.
func (w *LLSC[T]) Load() T { return unbox(w.latest.Load()).value }

// Store sets the value.
func (w *LLSC[T]) Store(value T) { w.latest.Store(&write[T]{value: value}) }

// LoadLinked returns the value, and a link to the word.
func (w *LLSC[T]) LoadLinked() (T, Link[T]) {
	seen := w.latest.Load()
	return unbox(seen).value, Link[T]{word: w, seen: seen}
}

// Validate reports whether the link is unbroken.
func (w *LLSC[T]) Validate(link Link[T]) bool { return w.latest.Load() == w.seenBy(link) }

// StoreConditional sets the value if the link is unbroken, and reports whether it did. Under
// `lockstep check` it may also fail for no reason, as a processor's does. That breaks no link.
func (w *LLSC[T]) StoreConditional(link Link[T], value T) bool {
	return w.latest.CompareAndSwap(w.seenBy(link), &write[T]{value: value})
}

func (w *LLSC[T]) seenBy(link Link[T]) *write[T] {
	if link.word != w {
		panic("kit: this Link does not come from a LoadLinked of this word")
	}
	return link.seen
}
