// Package rcu is the heart of read-copy-update: readers that never wait, and a call that waits for
// them. The handout is ../README.md.
package rcu

// RCU lets an updater wait until the readers that might have seen old data are gone.
type RCU struct {
	// TODO: something for each reader, on a cache line of its own.
}

// New makes an RCU for readers with the ids 0 to n-1.
func New(n int) *RCU {
	panic("TODO: implement New (1 line)")
}

// ReadLock begins a read section. Sections do not nest. It must be wait-free.
func (r *RCU) ReadLock(id int) {
	panic("TODO: implement ReadLock (1 or 2 lines)")
}

// ReadUnlock ends the caller's section. It must be wait-free.
func (r *RCU) ReadUnlock(id int) {
	panic("TODO: implement ReadUnlock (1 or 2 lines)")
}

// Synchronize returns once every section that had begun before it has ended. Several threads may
// call it at once.
func (r *RCU) Synchronize() {
	// A reader is inside whenever you look. Is that still the same section?
	panic("TODO: implement Synchronize (about 8 lines)")
}
