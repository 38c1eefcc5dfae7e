// Package flawed is the code to break. The grader runs its own copy, so changing this one has no effect.
package flawed

import "sync/atomic"

// Deque holds its items in slots[top:bottom]. When the owner finds it empty or takes the last item,
// both indices go back to 0, so that the array is used again.
type Deque struct {
	top    atomic.Int64
	bottom atomic.Int64 // only the owner writes it
	slots  [16]atomic.Int64
}

// New returns an empty deque.
func New() *Deque { return &Deque{} }

// PushBottom adds an item. Only the owner calls it.
func (d *Deque) PushBottom(item int) {
	bottom := d.bottom.Load()
	d.slots[bottom].Store(int64(item))
	d.bottom.Store(bottom + 1)
}

// PopBottom takes the newest item; ok is false if there is none. Only the owner calls it.
func (d *Deque) PopBottom() (item int, ok bool) {
	last := d.bottom.Load() - 1
	if last < 0 {
		return 0, false
	}
	d.bottom.Store(last)
	item = int(d.slots[last].Load())
	top := d.top.Load()
	if last > top {
		return item, true
	}
	d.bottom.Store(0)
	if last == top && d.top.CompareAndSwap(top, 0) { // a thief may want the last item too
		return item, true
	}
	d.top.Store(0)
	return 0, false
}

// Steal takes the oldest item; ok is false if there is none.
func (d *Deque) Steal() (item int, ok bool) {
	for {
		top := d.top.Load()
		if d.bottom.Load() <= top {
			return 0, false
		}
		item = int(d.slots[top].Load())
		if d.top.CompareAndSwap(top, top+1) {
			return item, true
		}
	}
}
