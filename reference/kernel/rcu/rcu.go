// Package rcu is read-copy-update with a counter for each reader.
package rcu

import (
	"runtime"
	"sync/atomic"

	"lockstep/assignments/kit"
)

type reader struct {
	crossings atomic.Uint64 // into a section or out of one, so odd inside
	_         kit.Pad
}

// RCU lets an updater wait until the readers that might have seen old data are gone.
type RCU struct{ readers []reader }

// New makes an RCU for readers with the ids 0 to n-1.
func New(n int) *RCU { return &RCU{readers: make([]reader, n)} }

// ReadLock begins a read section.
func (r *RCU) ReadLock(id int) { r.readers[id].crossings.Add(1) }

// ReadUnlock ends it.
func (r *RCU) ReadUnlock(id int) { r.readers[id].crossings.Add(1) }

// Synchronize returns once every section that had begun before it has ended.
func (r *RCU) Synchronize() {
	for id := range r.readers {
		crossings := &r.readers[id].crossings
		seen := crossings.Load()
		// Any change means that this section has ended, even if the next has begun.
		for seen%2 == 1 && crossings.Load() == seen {
			runtime.Gosched()
		}
	}
}
