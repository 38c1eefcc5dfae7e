// Package timeout follows the textbook line by line. It counts whole milliseconds, and so may fail
// on a free lock, and its Lock is a TryLock with a patience of a year.
package timeout

import (
	"sync/atomic"
	"time"
	"unsafe"
)

type qnode struct{ pred unsafe.Pointer }

var available = unsafe.Pointer(new(qnode))

type TOLock struct {
	tail   unsafe.Pointer
	myNode []*qnode
}

func New(n int) *TOLock { return &TOLock{myNode: make([]*qnode, n)} }

func (l *TOLock) Lock(id int) {
	for !l.TryLock(id, 365*24*time.Hour) {
	}
}

func (l *TOLock) TryLock(id int, patience time.Duration) bool {
	start := time.Now().UnixMilli()
	node := new(qnode)
	l.myNode[id] = node
	myPred := atomic.SwapPointer(&l.tail, unsafe.Pointer(node))
	if myPred == nil || atomic.LoadPointer(&(*qnode)(myPred).pred) == available {
		return true
	}
	for time.Now().UnixMilli()-start < patience.Milliseconds() {
		predPred := atomic.LoadPointer(&(*qnode)(myPred).pred)
		if predPred == available {
			return true
		} else if predPred != nil {
			myPred = predPred
		}
	}
	if !atomic.CompareAndSwapPointer(&l.tail, unsafe.Pointer(node), myPred) {
		atomic.StorePointer(&node.pred, myPred)
	}
	return false
}

func (l *TOLock) Unlock(id int) {
	node := l.myNode[id]
	if !atomic.CompareAndSwapPointer(&l.tail, unsafe.Pointer(node), nil) {
		atomic.StorePointer(&node.pred, available)
	}
}
