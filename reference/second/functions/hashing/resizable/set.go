// Package resizable uses tombstones, starts with at least sixteen slots, and lets each helper
// build a new table of its own, of which the first to be finished wins.
package resizable

import (
	"sync/atomic"
	"unsafe"
)

// Any other value of a slot is a key plus two.
const (
	null      = 0
	tombstone = 1
	old       = 1 << 40
)

type array struct {
	occupied int64
	slots    []int64
}

type Table struct{ root unsafe.Pointer }

func New(capacity int) *Table {
	return &Table{unsafe.Pointer(&array{slots: make([]int64, max(capacity, 16))})}
}

func (a *array) probe(value int64) (slot *int64, seen int64) {
	x := uint64(value) * 0xff51afd7ed558ccd
	x = (x ^ x>>33) * 0xc4ceb9fe1a85ec53 >> 33
	for n := range a.slots {
		slot = &a.slots[(int(x)+n*(n+1)/2)%len(a.slots)]
		if seen = atomic.LoadInt64(slot); seen&^old == null || seen&^old == value {
			return slot, seen
		}
	}
	return nil, old
}

// search returns an unfrozen slot that is free or holds value.
func (t *Table) search(value int64) (a *array, slot *int64, found bool) {
	for {
		a = (*array)(atomic.LoadPointer(&t.root))
		slot, seen := a.probe(value)
		if seen&old == 0 && 4*atomic.LoadInt64(&a.occupied) < 3*int64(len(a.slots)) {
			return a, slot, seen == value
		}
		t.refresh(a)
	}
}

func (t *Table) refresh(a *array) {
	var values []int64
	for i := range a.slots {
		seen := atomic.LoadInt64(&a.slots[i])
		for seen&old == 0 && !atomic.CompareAndSwapInt64(&a.slots[i], seen, seen|old) {
			seen = atomic.LoadInt64(&a.slots[i])
		}
		if seen&^old > tombstone {
			values = append(values, seen&^old)
		}
	}
	size := len(a.slots)
	if 2*len(values) > size {
		size *= 2
	}
	fresh := &array{int64(len(values)), make([]int64, size)}
	for _, value := range values {
		slot, _ := fresh.probe(value)
		*slot = value
	}
	atomic.CompareAndSwapPointer(&t.root, unsafe.Pointer(a), unsafe.Pointer(fresh))
}

func (t *Table) Add(key int) bool {
	for {
		a, slot, found := t.search(int64(key) + 2)
		if found {
			return false
		}
		if atomic.CompareAndSwapInt64(slot, null, int64(key)+2) {
			atomic.AddInt64(&a.occupied, 1)
			return true
		}
	}
}

func (t *Table) Remove(key int) bool {
	for {
		_, slot, found := t.search(int64(key) + 2)
		if !found || atomic.CompareAndSwapInt64(slot, int64(key)+2, tombstone) {
			return found
		}
	}
}

func (t *Table) Contains(key int) bool {
	_, _, found := t.search(int64(key) + 2)
	return found
}
