// Package casn is Harris, Fraser and Pratt's multi-word compare-and-swap (2002).
package casn

import (
	"cmp"
	"slices"
	"sync/atomic"
)

// The states of a descriptor. It leaves the first once.
const (
	undecided = iota
	succeeded
	failed
)

type entry struct{ index, expected, updated int }

// descriptor holds all that another thread needs to complete a call.
type descriptor struct {
	entries []entry // by index, so that helping never goes in a circle
	status  atomic.Int32
}

// A cell never changes, and never comes back once it has left its word.
type cell struct {
	value int
	owner *descriptor // the call that has claimed the word, or nil
}

// Words is an array of words for any number of threads.
type Words struct{ cells []atomic.Pointer[cell] }

// New returns n words, all 0.
func New(n int) *Words {
	w := &Words{cells: make([]atomic.Pointer[cell], n)}
	for i := range w.cells {
		w.cells[i].Store(&cell{})
	}
	return w
}

// Read returns word i.
func (w *Words) Read(i int) int {
	for {
		c := w.cells[i].Load()
		if c.owner == nil {
			return c.value
		}
		w.complete(c.owner)
	}
}

// CASN sets each word indices[k] to updated[k], if each holds expected[k].
func (w *Words) CASN(indices, expected, updated []int) bool {
	entries := make([]entry, len(indices))
	for k, i := range indices {
		entries[k] = entry{i, expected[k], updated[k]}
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.index, b.index) })
	return w.complete(&descriptor{entries: entries})
}

// complete may be run by any number of threads. A call that succeeds takes effect at the swap of its status.
func (w *Words) complete(d *descriptor) bool {
	verdict := int32(succeeded)
	for _, e := range d.entries {
		if !w.claim(d, e) {
			verdict = failed
			break
		}
	}
	d.status.CompareAndSwap(undecided, verdict)
	ok := d.status.Load() == succeeded
	for _, e := range d.entries {
		w.release(d, e, ok)
	}
	return ok
}

// claim needs none of the paper's DCSS: cells never come back, so one that was read before the
// status and is still there at the swap shows that d has not succeeded in between.
func (w *Words) claim(d *descriptor, e entry) bool {
	word := &w.cells[e.index]
	for {
		switch seen := word.Load(); {
		case seen.owner == d:
			return true
		case d.status.Load() != undecided:
			return false
		case seen.owner != nil:
			w.complete(seen.owner)
		case seen.value != e.expected:
			return false
		case word.CompareAndSwap(seen, &cell{value: seen.value, owner: d}):
			return true
		}
	}
}

func (w *Words) release(d *descriptor, e entry, ok bool) {
	final := e.expected
	if ok {
		final = e.updated
	}
	if claimed := w.cells[e.index].Load(); claimed.owner == d {
		w.cells[e.index].CompareAndSwap(claimed, &cell{value: final})
	}
}
