// Package dcss is Harris, Fraser and Pratt's restricted double-compare single-swap (2002), with a
// status in each descriptor so that a call can tell whether it succeeded.
package dcss

import "sync/atomic"

// The states of a descriptor. It leaves the first once.
const (
	undecided = iota
	succeeded
	failed
)

// descriptor holds all that another thread needs to complete a call.
type descriptor struct {
	guard            *atomic.Int64
	control, updated int
	status           atomic.Int32
}

// A cell never changes, and never comes back once it has left its word.
type cell struct {
	value   int
	pending *descriptor // the call that has frozen the word, or nil
}

// Words has control words and data words, for any number of threads.
type Words struct {
	controls []atomic.Int64
	data     []atomic.Pointer[cell]
}

// New returns n control words and n data words, all 0.
func New(n int) *Words {
	w := &Words{controls: make([]atomic.Int64, n), data: make([]atomic.Pointer[cell], n)}
	for i := range w.data {
		w.data[i].Store(&cell{})
	}
	return w
}

// ReadControl returns control word c.
func (w *Words) ReadControl(c int) int { return int(w.controls[c].Load()) }

// WriteControl sets control word c to v.
func (w *Words) WriteControl(c, v int) { w.controls[c].Store(int64(v)) }

// Read returns data word i.
func (w *Words) Read(i int) int { return w.settled(i).value }

// DCSS sets data word i to updated, if it holds expected and control word c holds control.
func (w *Words) DCSS(c, control, i, expected, updated int) bool {
	d := &descriptor{guard: &w.controls[c], control: control, updated: updated}
	frozen := &cell{value: expected, pending: d}
	for {
		seen := w.settled(i)
		if seen.value != expected {
			return false
		}
		if w.data[i].CompareAndSwap(seen, frozen) {
			return w.complete(i, frozen)
		}
	}
}

// settled returns the cell of word i at a moment when no call is in progress there.
func (w *Words) settled(i int) *cell {
	for {
		seen := w.data[i].Load()
		if seen.pending == nil {
			return seen
		}
		w.complete(i, seen)
	}
}

// complete may be run by any number of threads. The call takes effect when the one that will
// decide its status reads the control word.
func (w *Words) complete(i int, frozen *cell) bool {
	d := frozen.pending
	if int(d.guard.Load()) == d.control {
		d.status.CompareAndSwap(undecided, succeeded)
	} else {
		d.status.CompareAndSwap(undecided, failed)
	}
	ok := d.status.Load() == succeeded
	final := &cell{value: frozen.value}
	if ok {
		final.value = d.updated
	}
	w.data[i].CompareAndSwap(frozen, final)
	return ok
}
