// Package lamport has one odd-or-even counter, and readers that back off.
package lamport

import (
	"math/rand/v2"
	"sync/atomic"
	"time"

	"lockstep/assignments/kit"
)

type Record struct {
	mine   uint32 // the writer's copy of shared
	_      kit.Pad
	shared atomic.Uint32
	data   []*atomic.Uint64
}

func New(size int) *Record {
	r := &Record{}
	for len(r.data) < size {
		r.data = append(r.data, new(atomic.Uint64))
	}
	return r
}

func (r *Record) tick() {
	r.mine++
	r.shared.Store(r.mine)
}

func (r *Record) Write(src []int) {
	r.tick()
	defer r.tick()
	for i := len(src) - 1; i >= 0; i-- {
		r.data[i].Store(uint64(src[i]))
	}
}

func (r *Record) tryRead(dst []int) bool {
	start := r.shared.Load()
	if start&1 != 0 {
		return false
	}
	for i, word := range r.data {
		dst[i] = int(word.Load())
	}
	return r.shared.Load() == start
}

func (r *Record) Read(dst []int) {
	for limit := time.Microsecond; !r.tryRead(dst); limit = min(2*limit, 100*time.Microsecond) {
		time.Sleep(rand.N(limit))
	}
}
