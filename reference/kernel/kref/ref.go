// Package kref is a lock-free reference count.
package kref

import "sync/atomic"

// Ref counts the references to an object.
type Ref struct {
	count atomic.Int64 // invariant: once zero, it stays zero
}

// New returns a count of one reference, the caller's.
func New() *Ref {
	r := new(Ref)
	r.count.Store(1)
	return r
}

// Get adds a reference. The caller's own keeps the count above zero.
func (r *Ref) Get() { r.count.Add(1) }

// TryGet adds a reference, unless the last one is gone.
func (r *Ref) TryGet() bool {
	for {
		seen := r.count.Load()
		if seen == 0 {
			return false
		}
		if r.count.CompareAndSwap(seen, seen+1) {
			return true
		}
	}
}

// Put gives a reference up, and reports whether it was the last.
func (r *Ref) Put() (last bool) {
	return r.count.Add(-1) == 0
}
