// Package composite is the composite abortable lock of Marathe, Moir and Shavit (2006).
package composite

import (
	"math/rand/v2"
	"runtime"
	"sync/atomic"
	"time"

	"lockstep/assignments/kit"
)

const (
	queueNodes = 4
	minDelay   = time.Microsecond
	maxDelay   = 256 * time.Microsecond
)

// The states of a node. One that is released or aborted is still in the queue.
const (
	free = iota
	waiting
	released
	aborted
)

type node struct {
	state atomic.Int32
	pred  atomic.Pointer[node] // of an aborted node
	_     kit.Pad
}

// Mutex is a lock for the threads with ids 0 to n-1.
type Mutex struct {
	nodes [queueNodes]node
	tail  kit.Stamped[node] // stamped, because the same few nodes keep coming back
	_     kit.Pad
	held  []*node // by id: the node of a thread's latest attempt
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

// Unlock frees the lock.
func (m *Mutex) Unlock(id int) {
	m.held[id].state.Store(released)
}

func (m *Mutex) acquire(id int, expired func() bool) bool {
	mine := m.claim(expired)
	if mine == nil {
		return false
	}
	for {
		pred, stamp := m.tail.Load()
		if m.tail.CompareAndSwap(pred, mine, stamp, stamp+1) {
			m.held[id] = mine
			return await(mine, pred, expired)
		}
		if expired() {
			mine.state.Store(free)
			return false
		}
	}
}

// claim gets a node, or nil. Each try draws anew, since a node that is left in the middle of the
// queue stays there until somebody joins behind it.
func (m *Mutex) claim(expired func() bool) *node {
	for limit := minDelay; ; limit = min(2*limit, maxDelay) {
		n := &m.nodes[rand.N(queueNodes)]
		if n.state.CompareAndSwap(free, waiting) || m.recycle(n) {
			return n
		}
		if expired() {
			return nil
		}
		time.Sleep(rand.N(limit))
	}
}

// recycle takes n if its owner has left it at the end of the queue, where nobody will free it.
func (m *Mutex) recycle(n *node) bool {
	last, stamp := m.tail.Load()
	state := n.state.Load()
	if n != last || state != released && state != aborted {
		return false
	}
	var pred *node
	if state == aborted {
		pred = n.pred.Load()
	}
	if !m.tail.CompareAndSwap(n, pred, stamp, stamp+1) {
		return false
	}
	n.state.Store(waiting)
	return true
}

// await waits for the nodes ahead, and frees each one that it is done with.
func await(mine, pred *node, expired func() bool) bool {
	for pred != nil {
		switch state := pred.state.Load(); {
		case state == released:
			pred.state.Store(free)
			pred = nil
		case state == aborted:
			next := pred.pred.Load()
			pred.state.Store(free)
			pred = next
		case expired():
			mine.pred.Store(pred)
			mine.state.Store(aborted)
			return false
		default:
			runtime.Gosched()
		}
	}
	return true
}
