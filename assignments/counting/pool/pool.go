// Package pool is a bounded pool: items come out in any order, each exactly once. A Put and a Take
// must be able to work side by side. Use sync and sync/atomic. The handout is ../README.md.
package pool

// Pool is a pool for any number of threads.
type Pool[T any] struct {
	// TODO: a ring of slots, and a counter for each side.
}

// New returns an empty pool with room for capacity items, 1 or more.
func New[T any](capacity int) *Pool[T] {
	panic("TODO: implement New (about 5 lines)")
}

// Put adds v, and waits while the pool is full.
func (p *Pool[T]) Put(v T) {
	// The counter comes round again. Who else may be waiting at your slot, and for what?
	panic("TODO: implement Put (about 10 lines)")
}

// Take removes some item, and waits while the pool is empty.
func (p *Pool[T]) Take() T {
	panic("TODO: implement Take (about 10 lines)")
}
