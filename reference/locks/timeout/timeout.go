// Package timeout is the CLH lock with time-outs of Scott (2002), as Herlihy and Shavit present it.
package timeout

import (
	"runtime"
	"sync/atomic"
	"time"
)

// node is used for one attempt only, since a successor may look at it at any later time.
type node struct {
	// pred is nil while the owner waits or holds the lock, and released after that. If the owner
	// gives up, it is the node to watch instead.
	pred atomic.Pointer[node]
}

var released = new(node)

// Mutex is a lock for the threads with ids 0 to n-1.
type Mutex struct {
	tail atomic.Pointer[node]
	held []*node // by id: the node with which a thread holds the lock
}

// New returns a free lock.
func New(n int) *Mutex {
	return &Mutex{held: make([]*node, n)}
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	m.acquire(id, func() bool { return false })
}

// TryLock returns true when thread id holds the lock, or false once its patience is over.
func (m *Mutex) TryLock(id int, patience time.Duration) bool {
	start := time.Now()
	return m.acquire(id, func() bool { return time.Since(start) >= patience })
}

func (m *Mutex) acquire(id int, expired func() bool) bool {
	mine := new(node)
	pred := m.tail.Swap(mine) // the doorway ends here
	for pred != nil {
		switch next := pred.pred.Load(); {
		case next == released:
			pred = nil
		case next != nil:
			pred = next
		case expired():
			m.leave(mine, pred)
			return false
		default:
			runtime.Gosched()
		}
	}
	m.held[id] = mine
	return true
}

// leave takes the last node off the queue. Any other stays, and sends its successor on to pred.
func (m *Mutex) leave(mine, pred *node) {
	if !m.tail.CompareAndSwap(mine, pred) {
		mine.pred.Store(pred)
	}
}

// Unlock frees the lock.
func (m *Mutex) Unlock(id int) {
	if mine := m.held[id]; !m.tail.CompareAndSwap(mine, nil) {
		mine.pred.Store(released)
	}
}
