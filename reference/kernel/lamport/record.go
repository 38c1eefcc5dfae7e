// Package lamport is Lamport's record for one writer and many readers.
package lamport

import "sync/atomic"

// Record is a value of several words. The writer goes through its fields from top to bottom, and
// readers from bottom to top.
type Record struct {
	begun atomic.Int64 // writes
	words []atomic.Int64
	ended atomic.Int64 // writes; never more than begun
}

// New returns a record of so many words, all zero.
func New(words int) *Record { return &Record{words: make([]atomic.Int64, words)} }

// Write copies src into the record. Only one thread at a time calls it.
func (r *Record) Write(src []int) {
	version := r.begun.Load() + 1
	r.begun.Store(version)
	for i, word := range src {
		r.words[i].Store(int64(word))
	}
	r.ended.Store(version)
}

// Read copies the record into dst.
func (r *Record) Read(dst []int) {
	for {
		version := r.ended.Load()
		for i := range dst {
			dst[i] = int(r.words[i].Load())
		}
		if r.begun.Load() == version { // no later write had begun, so every word is of that version
			return
		}
	}
}
