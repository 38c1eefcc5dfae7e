// Package seqlock is a record under a sequence lock.
package seqlock

import (
	"sync"
	"sync/atomic"
)

// Record is a value of several words, for any number of readers and writers.
type Record struct {
	writer   sync.Mutex
	sequence atomic.Int64 // odd while a write is under way
	words    []atomic.Int64
}

// New returns a record of so many words, all zero.
func New(words int) *Record { return &Record{words: make([]atomic.Int64, words)} }

// Write copies src into the record.
func (r *Record) Write(src []int) {
	r.writer.Lock()
	defer r.writer.Unlock()
	r.sequence.Add(1) // now odd
	for i, word := range src {
		r.words[i].Store(int64(word))
	}
	r.sequence.Add(1) // even again: Write linearizes here
}

// Read copies the record into dst.
func (r *Record) Read(dst []int) {
	for {
		before := r.sequence.Load()
		for i := range dst {
			dst[i] = int(r.words[i].Load())
		}
		if before%2 == 0 && r.sequence.Load() == before {
			return
		}
	}
}
