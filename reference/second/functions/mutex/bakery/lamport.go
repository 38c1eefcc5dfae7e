// Package bakery follows Lamport's paper: numbers go back to 0, and a thread says when it chooses.
package bakery

import (
	"runtime"
	"sync/atomic"
)

type Bakery struct {
	choosing []int32
	number   []uint64
}

func New(n int) *Bakery {
	return &Bakery{make([]int32, n), make([]uint64, n)}
}

func (b *Bakery) Lock(i int) {
	atomic.StoreInt32(&b.choosing[i], 1)
	var top uint64
	for j := range b.number {
		top = max(top, atomic.LoadUint64(&b.number[j]))
	}
	atomic.StoreUint64(&b.number[i], top+1)
	atomic.StoreInt32(&b.choosing[i], 0)
	for j := range b.number {
		for atomic.LoadInt32(&b.choosing[j]) != 0 {
			runtime.Gosched()
		}
		for b.before(j, i) {
			runtime.Gosched()
		}
	}
}

func (b *Bakery) before(j, i int) bool {
	nj, ni := atomic.LoadUint64(&b.number[j]), atomic.LoadUint64(&b.number[i])
	return nj != 0 && (nj < ni || nj == ni && j < i)
}

func (b *Bakery) Unlock(i int) { atomic.StoreUint64(&b.number[i], 0) }
