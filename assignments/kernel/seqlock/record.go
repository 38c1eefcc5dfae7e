// Package seqlock is a value of several words whose readers write nothing, and whose writers
// neither wait for readers nor allocate. The handout is ../README.md.
package seqlock

// Record is a value of several words, for any number of readers and writers.
type Record struct {
	// TODO: the words, something that keeps writers apart, and something that warns a reader.
}

// New returns a record of so many words, all zero.
func New(words int) *Record {
	panic("TODO: implement New (1 line)")
}

// Write copies src, which is as long as the record, into it.
func (r *Record) Write(src []int) {
	panic("TODO: implement Write (about 7 lines)")
}

// Read copies the record into dst, which is as long.
func (r *Record) Read(dst []int) {
	// A write may begin during your copy, end during it, or span all of it. Do you notice all three?
	panic("TODO: implement Read (about 9 lines)")
}
