// Package stm is a software transactional memory. It must be opaque and obstruction-free, and
// transactions on different words may share nothing but one clock.
// Use sync/atomic and no locks. The handout is ../README.md.
package stm

// Memory is an array of words for any number of threads.
type Memory struct {
	// TODO: for each word, its last writer, and its values before and after that transaction.
}

// Tx is a transaction, which one thread uses. It is over once Commit or Abort is called, or any
// method reports false. No method is called after that.
type Tx struct {
	// TODO: a status that other threads can change, and what the transaction has read.
}

// New returns n words, all 0.
func New(n int) *Memory {
	panic("TODO: implement New (about 6 lines)")
}

// Begin starts a transaction.
func (m *Memory) Begin() *Tx {
	panic("TODO: implement Begin (about 2 lines)")
}

// Read returns word i as the transaction sees it; ok is false if the transaction has been aborted.
func (tx *Tx) Read(i int) (v int, ok bool) {
	// The caller acts on v long before it commits. Does v fit all that it has read so far?
	panic("TODO: implement Read (about 5 lines, and 25 to open a word and to validate)")
}

// Write sets word i to v within the transaction; ok is false if the transaction has been aborted.
func (tx *Tx) Write(i, v int) (ok bool) {
	// The word belongs to a transaction that may never take another step. What now?
	panic("TODO: implement Write (about 10 lines)")
}

// Commit makes all the writes take effect at once, or reports false and makes none.
func (tx *Tx) Commit() (ok bool) {
	panic("TODO: implement Commit (about 3 lines)")
}

// Abort ends the transaction, and none of its writes takes effect.
func (tx *Tx) Abort() {
	panic("TODO: implement Abort (1 line)")
}
