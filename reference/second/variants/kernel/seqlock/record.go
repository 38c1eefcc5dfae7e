// Package seqlock keeps two copies, like Linux's latch: readers use the one that is not being
// written. Writers take turns by a spin lock.
package seqlock

import (
	"runtime"
	"sync/atomic"
)

type latch struct {
	busy    int32
	version uint64
	copies  [2][]int64
}

func New(n int) *latch {
	return &latch{copies: [2][]int64{make([]int64, n), make([]int64, n)}}
}

func (l *latch) Write(value []int) {
	for atomic.SwapInt32(&l.busy, 1) == 1 {
		runtime.Gosched()
	}
	next := atomic.LoadUint64(&l.version) + 1
	for i := range value {
		atomic.StoreInt64(&l.copies[next&1][i], int64(value[i]))
	}
	atomic.StoreUint64(&l.version, next)
	atomic.StoreInt32(&l.busy, 0)
}

func (l *latch) Read(out []int) {
retry:
	version := atomic.LoadUint64(&l.version)
	var value []int
	for i := range l.copies[version&1] {
		value = append(value, int(atomic.LoadInt64(&l.copies[version&1][i])))
	}
	if atomic.LoadUint64(&l.version) != version {
		goto retry
	}
	copy(out, value)
}
