// Package seqlock is a sequence lock with relaxed data and two fences, after Boehm.
package seqlock

import (
	"runtime"

	"lockstep/assignments/kit"
)

// Record is a value of several words, for any number of readers and writers.
type Record struct {
	sequence kit.Word // odd while a write is under way
	words    []kit.Word
}

// New returns a record of so many words, all zero.
func New(words int) *Record { return &Record{words: make([]kit.Word, words)} }

// Write copies src into the record.
func (r *Record) Write(src []int) {
	even := r.sequence.Load(kit.Relaxed) &^ 1
	for !r.sequence.CompareAndSwap(even, even+1, kit.Acquire) {
		runtime.Gosched()
		even = r.sequence.Load(kit.Relaxed) &^ 1
	}
	kit.Fence(kit.Release) // a reader that sees any of these words will see the odd number too
	for i, word := range src {
		r.words[i].Store(word, kit.Relaxed)
	}
	r.sequence.Store(even+2, kit.Release)
}

// Read copies the record into dst.
func (r *Record) Read(dst []int) {
	for {
		before := r.sequence.Load(kit.Acquire)
		for i := range dst {
			dst[i] = r.words[i].Load(kit.Relaxed)
		}
		kit.Fence(kit.Acquire) // pairs with the writer's
		if before%2 == 0 && r.sequence.Load(kit.Relaxed) == before {
			return
		}
		runtime.Gosched()
	}
}
