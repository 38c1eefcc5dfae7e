// Package striped is Herlihy and Shavit's refinable hash set, whose locks grow with its table.
package striped

import (
	"runtime"
	"sync"
	"sync/atomic"
)

type entry struct {
	key  int
	next *entry
}

type Refinable struct {
	resizing atomic.Bool
	locks    atomic.Pointer[[]sync.Mutex]
	table    atomic.Pointer[[]*entry]
	size     atomic.Int32
}

func New(capacity int) *Refinable {
	h := &Refinable{}
	locks, table := make([]sync.Mutex, capacity), make([]*entry, capacity)
	h.locks.Store(&locks)
	h.table.Store(&table)
	return h
}

func hash(key int) int { return int(uint32(key) * 2654435761 >> 8) }

func (h *Refinable) acquire(key int) *sync.Mutex {
	for {
		for h.resizing.Load() {
			runtime.Gosched()
		}
		locks := h.locks.Load()
		lock := &(*locks)[hash(key)%len(*locks)]
		lock.Lock()
		if !h.resizing.Load() && h.locks.Load() == locks {
			return lock
		}
		lock.Unlock()
	}
}

func (h *Refinable) place(key int) **entry {
	table := *h.table.Load()
	at := &table[hash(key)%len(table)]
	for *at != nil && (*at).key != key {
		at = &(*at).next
	}
	return at
}

func (h *Refinable) Add(key int) bool {
	lock := h.acquire(key)
	at := h.place(key)
	absent := *at == nil
	if absent {
		*at = &entry{key: key}
		h.size.Add(1)
	}
	lock.Unlock()
	if buckets := len(*h.table.Load()); int(h.size.Load())/buckets > 4 {
		h.resize(buckets)
	}
	return absent
}

func (h *Refinable) Remove(key int) bool {
	defer h.acquire(key).Unlock()
	at := h.place(key)
	if *at == nil {
		return false
	}
	*at = (*at).next
	h.size.Add(-1)
	return true
}

func (h *Refinable) Contains(key int) bool {
	defer h.acquire(key).Unlock()
	return *h.place(key) != nil
}

func (h *Refinable) resize(buckets int) {
	if !h.resizing.CompareAndSwap(false, true) {
		return
	}
	defer h.resizing.Store(false)
	old, oldLocks := *h.table.Load(), *h.locks.Load()
	if len(old) != buckets {
		return
	}
	for i := range oldLocks {
		for !oldLocks[i].TryLock() {
			runtime.Gosched()
		}
		oldLocks[i].Unlock()
	}
	locks, table := make([]sync.Mutex, 2*buckets), make([]*entry, 2*buckets)
	for _, e := range old {
		for ; e != nil; e = e.next {
			i := hash(e.key) % len(table)
			table[i] = &entry{e.key, table[i]}
		}
	}
	h.table.Store(&table)
	h.locks.Store(&locks)
}
