// Package seqlock is a sequence lock on the kit's words with orders. Its data is relaxed, and its
// readers write nothing. The handout is ../README.md.
package seqlock

// Record is a value of several words, for any number of readers and writers.
type Record struct {
	// TODO: a sequence number and the words, each a kit.Word.
}

// New returns a record of so many words, all zero.
func New(words int) *Record {
	panic("TODO: implement New (1 line)")
}

// Write copies src, which is as long as the record, into it.
func (r *Record) Write(src []int) {
	// A release keeps earlier steps before it. What keeps your later stores after the odd number?
	panic("TODO: implement Write (about 10 lines)")
}

// Read copies the record into dst, which is as long.
func (r *Record) Read(dst []int) {
	panic("TODO: implement Read (about 10 lines)")
}
