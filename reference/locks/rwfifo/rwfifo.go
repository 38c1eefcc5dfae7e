// Package rwfifo is the fair readers-writers lock of Herlihy and Shavit, as a monitor.
package rwfifo

import "sync"

// RWMutex lets in one writer or any number of readers.
type RWMutex struct {
	mu      sync.Mutex
	changed *sync.Cond
	readers int  // inside
	writer  bool // inside, or waiting for the last readers to leave
}

// New returns a free lock.
func New(n int) *RWMutex {
	m := &RWMutex{}
	m.changed = sync.NewCond(&m.mu)
	return m
}

// RLock returns when thread id holds the lock for reading.
func (m *RWMutex) RLock(id int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for m.writer {
		m.changed.Wait()
	}
	m.readers++
}

// RUnlock ends thread id's reading.
func (m *RWMutex) RUnlock(id int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.readers--
	if m.readers == 0 {
		m.changed.Broadcast()
	}
}

// Lock returns when thread id holds the lock for writing.
func (m *RWMutex) Lock(id int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for m.writer {
		m.changed.Wait()
	}
	m.writer = true // from here on, the number of readers only falls
	for m.readers > 0 {
		m.changed.Wait()
	}
}

// Unlock ends thread id's writing.
func (m *RWMutex) Unlock(id int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.writer = false
	m.changed.Broadcast() // all the waiting readers may go on
}
