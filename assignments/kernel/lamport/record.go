// Package lamport is a value of several words for one writer and many readers, made of loads and
// stores alone. The writer never waits and never allocates. The handout is ../README.md.
package lamport

// Record is a value of several words.
type Record struct {
	// TODO: the words, and two version numbers.
}

// New returns a record of so many words, all zero.
func New(words int) *Record {
	panic("TODO: implement New (1 line)")
}

// Write copies src, which is as long as the record, into it. Only one thread at a time calls it.
func (r *Record) Write(src []int) {
	panic("TODO: implement Write (about 6 lines)")
}

// Read copies the record into dst, which is as long.
func (r *Record) Read(dst []int) {
	// Which of the two numbers must you read first, for their being equal to prove anything?
	panic("TODO: implement Read (about 9 lines)")
}
