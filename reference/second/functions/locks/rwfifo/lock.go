// Package rwfifo spins on one word, which holds a bit for the writer and a count of the readers.
package rwfifo

import (
	"runtime"
	"sync/atomic"
)

const writer, reader = 1, 2

type Word struct{ state int64 }

func New(int) *Word { return new(Word) }

func (w *Word) add(delta int64) {
	for {
		if s := atomic.LoadInt64(&w.state); s&writer == 0 && atomic.CompareAndSwapInt64(&w.state, s, s+delta) {
			return
		}
		runtime.Gosched()
	}
}

func (w *Word) RLock(int)   { w.add(reader) }
func (w *Word) RUnlock(int) { atomic.AddInt64(&w.state, -reader) }

func (w *Word) Lock(int) {
	w.add(writer)
	for atomic.LoadInt64(&w.state) != writer {
		runtime.Gosched()
	}
}

func (w *Word) Unlock(int) { atomic.StoreInt64(&w.state, 0) }
