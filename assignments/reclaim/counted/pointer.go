// Package counted is a lock-free shared pointer that can be loaded and replaced at once. Its values lie
// in nodes from kit.Alloc, and each is freed by its last holder. The handout is ../README.md.
package counted

// Pointer holds one value at a time, for any number of threads.
type Pointer[T any] struct {
	// TODO: the current node. Where can a Load count itself before it may touch that node?
}

// Ref keeps one value alive. It may be the value's node itself, the same for all who hold that.
type Ref[T any] struct {
	// TODO: the value, and what tells its last holder so.
}

// New returns a pointer that holds value.
func New[T any](value T) *Pointer[T] {
	panic("TODO: implement New (about 3 lines)")
}

// Load returns a reference to the current value. The caller must release it, once.
func (p *Pointer[T]) Load() *Ref[T] {
	panic("TODO: implement Load (about 6 lines)")
}

// Store replaces the value. Those who hold the old one keep it.
func (p *Pointer[T]) Store(value T) {
	panic("TODO: implement Store (about 15 lines)")
}

// Close frees every node. It is the last call, overlaps no other, and comes when no reference is held.
func (p *Pointer[T]) Close() {
	panic("TODO: implement Close (about 2 lines)")
}

// Get returns the value, in its node. The caller only reads it, and only until Release.
func (r *Ref[T]) Get() *T {
	panic("TODO: implement Get (1 line)")
}

// Release gives the reference up.
func (r *Ref[T]) Release() {
	panic("TODO: implement Release (about 3 lines)")
}
