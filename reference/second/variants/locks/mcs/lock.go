// Package mcs makes a new node for every call, whose zero value is ready to wait on.
package mcs

import (
	"runtime"
	"sync/atomic"
)

type node struct {
	granted atomic.Bool
	next    atomic.Pointer[node]
}

// Lock is a queue lock.
type Lock struct {
	tail atomic.Pointer[node]
	mine []*node
}

// New returns a free lock.
func New(n int) *Lock { return &Lock{mine: make([]*node, n)} }

func await(done func() bool) {
	for !done() {
		runtime.Gosched()
	}
}

// Lock takes the lock.
func (l *Lock) Lock(id int) {
	mine := new(node)
	l.mine[id] = mine
	if pred := l.tail.Swap(mine); pred != nil {
		pred.next.Store(mine)
		await(mine.granted.Load)
	}
}

// Unlock frees the lock.
func (l *Lock) Unlock(id int) {
	mine := l.mine[id]
	if !l.tail.CompareAndSwap(mine, nil) {
		await(func() bool { return mine.next.Load() != nil })
		mine.next.Load().granted.Store(true)
	}
}
