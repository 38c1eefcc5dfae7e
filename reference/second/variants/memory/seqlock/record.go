// Package seqlock has Lamport's two versions, and a separate lock for the writers.
package seqlock

import (
	"runtime"

	"lockstep/assignments/kit"
)

type Record struct {
	writing, begun, ended kit.Word
	version               int // the lock guards it
	data                  []kit.Word
}

func New(words int) *Record { return &Record{data: make([]kit.Word, words)} }

func (r *Record) Write(src []int) {
	for !r.writing.CompareAndSwap(0, 1, kit.Acquire) {
		runtime.Gosched()
	}
	defer r.writing.Store(0, kit.Release)
	r.version++
	r.begun.Store(r.version, kit.Relaxed)
	kit.Fence(kit.Release)
	for i := len(src) - 1; i >= 0; i-- {
		r.data[i].Store(src[i], kit.Relaxed)
	}
	r.ended.Store(r.version, kit.Release)
}

func (r *Record) Read(dst []int) {
again:
	version := r.ended.Load(kit.Acquire)
	for i := range r.data {
		dst[i] = r.data[i].Load(kit.Relaxed)
	}
	kit.Fence(kit.Acquire)
	if r.begun.Load(kit.Relaxed) != version {
		runtime.Gosched()
		goto again
	}
}
