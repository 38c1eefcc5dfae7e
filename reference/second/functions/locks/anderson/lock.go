// Package anderson pads as the textbook does, by using every sixteenth flag of one array. Nothing
// else is padded.
package anderson

import (
	"runtime"
	"sync/atomic"
)

const stride = 16

// Lock is a queue lock.
type Lock struct {
	tail   int64
	flag   []int32
	mySlot []int
	size   int
}

// New returns a free lock.
func New(n int) *Lock {
	l := &Lock{flag: make([]int32, n*stride), mySlot: make([]int, n), size: n}
	l.flag[0] = 1
	return l
}

// Lock takes the lock.
func (l *Lock) Lock(id int) {
	l.mySlot[id] = int(atomic.AddInt64(&l.tail, 1)-1) % l.size
	for atomic.LoadInt32(&l.flag[l.mySlot[id]*stride]) == 0 {
		runtime.Gosched()
	}
}

// Unlock frees the lock.
func (l *Lock) Unlock(id int) {
	slot := l.mySlot[id]
	atomic.StoreInt32(&l.flag[slot*stride], 0)
	atomic.StoreInt32(&l.flag[(slot+1)%l.size*stride], 1)
}
