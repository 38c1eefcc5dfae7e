// Package seqlock fills two copies in turn, so a reader need not wait for a writer. An odd number
// passes on the release of the even one that it was swapped for.
package seqlock

import (
	"runtime"

	"lockstep/assignments/kit"
)

type Record struct {
	seq    kit.Word
	copies [2][]kit.Word
}

func New(words int) *Record {
	return &Record{copies: [2][]kit.Word{make([]kit.Word, words), make([]kit.Word, words)}}
}

func (r *Record) Write(src []int) {
	s := r.seq.Load(kit.Relaxed)
	for s%2 == 1 || !r.seq.CompareAndSwap(s, s+1, kit.Relaxed) {
		runtime.Gosched()
		s = r.seq.Load(kit.Relaxed)
	}
	kit.Fence(kit.AcqRel)
	for i, v := range src {
		r.copies[(s/2+1)%2][i].Store(v, kit.Relaxed)
	}
	r.seq.Add(1, kit.Release)
}

func (r *Record) Read(dst []int) {
	for {
		done := r.seq.Load(kit.Acquire) / 2
		for i := range dst {
			dst[i] = r.copies[done%2][i].Load(kit.Relaxed)
		}
		kit.Fence(kit.Acquire)
		if r.seq.Load(kit.Relaxed) <= 2*done+2 {
			return
		}
	}
}
