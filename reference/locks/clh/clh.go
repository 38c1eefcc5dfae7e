// Package clh is the queue lock of Craig (1993) and of Magnusson, Landin and Hagersten (1994).
package clh

import (
	"runtime"
	"sync/atomic"

	"lockstep/assignments/kit"
)

type node struct {
	busy atomic.Bool // its owner holds the lock or waits for it
	_    kit.Pad
}

// thread is what one thread remembers between its calls. No other thread looks at it.
type thread struct {
	mine, pred *node
	_          kit.Pad
}

// Mutex is a lock for the threads with ids 0 to n-1.
type Mutex struct {
	threads []thread
	_       kit.Pad
	tail    atomic.Pointer[node]
}

// New returns a free lock.
func New(n int) *Mutex {
	m := &Mutex{threads: make([]thread, n)}
	for id := range m.threads {
		m.threads[id].mine = &node{}
	}
	m.tail.Store(&node{})
	return m
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	t := &m.threads[id]
	t.mine.busy.Store(true)
	t.pred = m.tail.Swap(t.mine) // the doorway ends here
	for t.pred.busy.Load() {
		runtime.Gosched()
	}
}

// Unlock frees the lock.
func (m *Mutex) Unlock(id int) {
	t := &m.threads[id]
	t.mine.busy.Store(false)
	// A successor may still be watching this node, but nobody is watching the predecessor's.
	t.mine = t.pred
}
