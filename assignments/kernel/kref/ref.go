// Package kref is a lock-free reference count: an object is released once, after the last Put, and
// never comes back to life. The handout is ../README.md.
package kref

// Ref counts the references to an object.
type Ref struct {
	// TODO: one word is enough.
}

// New returns a count of one reference, the caller's.
func New() *Ref {
	panic("TODO: implement New (about 3 lines)")
}

// Get adds a reference. The caller holds one already.
func (r *Ref) Get() {
	panic("TODO: implement Get (1 line)")
}

// TryGet adds a reference and returns true, unless the last one is gone. The caller need hold none.
func (r *Ref) TryGet() bool {
	// You have seen that the count is 1. What may it be by the time that you raise it?
	panic("TODO: implement TryGet (about 8 lines)")
}

// Put gives up one of the caller's references, and reports whether it was the last.
func (r *Ref) Put() (last bool) {
	// Two threads put the last two references. Which single step decides who releases the object?
	panic("TODO: implement Put (1 line)")
}
