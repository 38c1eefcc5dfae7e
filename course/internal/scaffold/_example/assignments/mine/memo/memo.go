// Package memo is a cache that computes each value once.
package memo

// Memo remembers what a function has returned.
type Memo struct{}

// New makes an empty cache for compute.
func New(compute func(key string) int) *Memo {
	panic("TODO: implement New (1 line)")
}

// Get returns compute(key), which is called just once for each key.
func (m *Memo) Get(key string) int {
	// A second goroutine asks while the first still computes. What does it wait on?
	panic("TODO: implement Get (about 10 lines)")
}
