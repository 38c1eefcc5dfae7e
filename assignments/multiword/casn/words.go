// Package casn is Harris, Fraser and Pratt's compare-and-swap on any number of words. It must be
// linearizable and lock-free, and calls on different words must share nothing.
// Use sync/atomic and no locks. The handout is ../README.md.
package casn

// Words is an array of words for any number of threads.
type Words struct {
	// TODO: words that can hold either a value or a claim by a call in progress.
}

// New returns n words, all 0.
func New(n int) *Words {
	panic("TODO: implement New (about 5 lines)")
}

// Read returns word i.
func (w *Words) Read(i int) int {
	panic("TODO: implement Read (about 8 lines)")
}

// CASN sets each word indices[k] to updated[k], if each holds expected[k], and reports whether it
// did. The indices differ, and come in any order. The caller reuses the slices after the call.
func (w *Words) CASN(indices, expected, updated []int) bool {
	// A helper stalls, the call ends, and a word gets its old value back. What stops that helper
	// from making the call a second time?
	panic("TODO: implement CASN (about 8 lines, and 45 to carry a descriptor out)")
}
