// Package mcs follows the textbook: each thread's node is an object of its own, without padding,
// and Unlock leaves it ready for the next call.
package mcs

import (
	"runtime"
	"sync/atomic"
)

type qnode struct {
	locked int32
	next   atomic.Pointer[qnode]
}

// Lock is a queue lock.
type Lock struct {
	tail   atomic.Pointer[qnode]
	myNode []*qnode
}

// New returns a free lock.
func New(n int) *Lock {
	l := &Lock{}
	for range n {
		l.myNode = append(l.myNode, &qnode{})
	}
	return l
}

// Lock takes the lock.
func (l *Lock) Lock(id int) {
	if pred := l.tail.Swap(l.myNode[id]); pred != nil {
		atomic.StoreInt32(&l.myNode[id].locked, 1)
		pred.next.Store(l.myNode[id])
		for atomic.LoadInt32(&l.myNode[id].locked) == 1 {
			runtime.Gosched()
		}
	}
}

// Unlock frees the lock.
func (l *Lock) Unlock(id int) {
	node := l.myNode[id]
	if node.next.Load() == nil && l.tail.CompareAndSwap(node, nil) {
		return
	}
	for node.next.Load() == nil {
		runtime.Gosched()
	}
	atomic.StoreInt32(&node.next.Load().locked, 0)
	node.next.Store(nil)
}
