package sync

import (
	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

// RWMutex stands in for the standard RWMutex. As there, a writer that waits blocks new readers,
// and its Unlock admits all of them before the next writer.
type RWMutex struct {
	writer  gate // held from the moment that a writer starts to wait for readers
	readers int32
	blocked int32  // readers that the next Unlock admits
	unlocks uint32 // by writers, so far
	writing bool
}

// rwOrder keeps the two sides apart, since one reader is not ordered after another.
type rwOrder struct{ writers, readers sched.Stamp }

func (rw *RWMutex) Lock() {
	w := step(sched.Lock, rw)
	if rw.readers > 0 {
		sched.WillWait()
	}
	rw.writer.enter()
	if rw.readers > 0 {
		sched.Describe("Lock() waits")
		w.Changed()
		sched.Await(func() bool { return rw.readers == 0 })
	}
	sched.Describe("Lock()")
	rw.startWriting(w)
}

func (rw *RWMutex) TryLock() bool {
	w := step(sched.Lock, rw)
	if !rw.writer.open() || rw.readers > 0 {
		sched.Describe("TryLock() → false")
		return false
	}
	sched.Describe("TryLock() → true")
	rw.writer.held = true
	rw.startWriting(w)
	return true
}

func (rw *RWMutex) startWriting(w *sched.Word) {
	rw.writing = true
	order := sched.State[rwOrder](w)
	order.writers.Acquire()
	order.readers.Acquire()
	w.Changed()
}

func (rw *RWMutex) Unlock() {
	w := step(sched.Unlock, rw)
	sched.Describe("Unlock()")
	if !rw.writing {
		sched.Fail(failure.Panic, "sync: Unlock of unlocked RWMutex")
	}
	rw.writing, rw.writer.held = false, false
	rw.readers, rw.blocked = rw.blocked, 0
	rw.unlocks++
	sched.State[rwOrder](w).writers.Release()
	w.Changed()
}

func (rw *RWMutex) RLock() {
	w := step(sched.Lock, rw)
	if rw.writer.held {
		sched.WillWait()
		rw.blocked++
		unlocks := rw.unlocks
		sched.Describe("RLock() waits")
		sched.Await(func() bool { return rw.unlocks != unlocks })
	} else {
		rw.readers++
	}
	sched.Describe("RLock()")
	sched.State[rwOrder](w).writers.Acquire()
	w.Changed()
}

func (rw *RWMutex) TryRLock() bool {
	w := step(sched.Lock, rw)
	if rw.writer.held {
		sched.Describe("TryRLock() → false")
		return false
	}
	sched.Describe("TryRLock() → true")
	rw.readers++
	sched.State[rwOrder](w).writers.Acquire()
	w.Changed()
	return true
}

func (rw *RWMutex) RUnlock() {
	w := step(sched.Unlock, rw)
	sched.Describe("RUnlock()")
	if rw.readers == 0 {
		sched.Fail(failure.Panic, "sync: RUnlock of unlocked RWMutex")
	}
	rw.readers--
	sched.State[rwOrder](w).readers.Release()
	w.Changed()
}

func (rw *RWMutex) RLocker() Locker { return (*readLocker)(rw) }

type readLocker RWMutex

func (r *readLocker) Lock()   { (*RWMutex)(r).RLock() }
func (r *readLocker) Unlock() { (*RWMutex)(r).RUnlock() }
