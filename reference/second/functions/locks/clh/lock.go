// Package clh follows the textbook, with plain unpadded slices for its thread-local variables.
package clh

import (
	"runtime"
	"sync/atomic"
)

type qnode struct{ locked int32 }

// Lock is a queue lock.
type Lock struct {
	tail           atomic.Pointer[qnode]
	myNode, myPred []*qnode
}

// New returns a free lock.
func New(n int) *Lock {
	l := &Lock{myNode: make([]*qnode, n), myPred: make([]*qnode, n)}
	for i := range l.myNode {
		l.myNode[i] = new(qnode)
	}
	l.tail.Store(new(qnode))
	return l
}

// Lock takes the lock.
func (l *Lock) Lock(id int) {
	atomic.StoreInt32(&l.myNode[id].locked, 1)
	l.myPred[id] = l.tail.Swap(l.myNode[id])
	for atomic.LoadInt32(&l.myPred[id].locked) == 1 {
		runtime.Gosched()
	}
}

// Unlock frees the lock.
func (l *Lock) Unlock(id int) {
	atomic.StoreInt32(&l.myNode[id].locked, 0)
	l.myNode[id] = l.myPred[id]
}
