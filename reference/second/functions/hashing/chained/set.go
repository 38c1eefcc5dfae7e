// Package chained has the textbook's list in each bucket, sentinels included. A marked reference is
// a pointer to a pair that never changes, and a multiplication picks the bucket.
package chained

import (
	"math"
	"math/bits"
	"sync/atomic"
	"unsafe"
)

type pair struct {
	to     *cell
	marked bool
}

type cell struct {
	key  int
	next unsafe.Pointer
}

func newCell(key int, next *cell) *cell { return &cell{key, unsafe.Pointer(&pair{to: next})} }

func (c *cell) get() *pair { return (*pair)(atomic.LoadPointer(&c.next)) }

func (c *cell) compareAndSet(from, to *cell, mark bool) bool {
	old := c.get()
	return old.to == from && !old.marked && atomic.CompareAndSwapPointer(&c.next, unsafe.Pointer(old), unsafe.Pointer(&pair{to, mark}))
}

type Table struct {
	heads []*cell
	shift int
}

func New(capacity int) Table {
	t := Table{shift: 64 - bits.TrailingZeros(uint(capacity))}
	for range capacity {
		t.heads = append(t.heads, newCell(math.MinInt, newCell(math.MaxInt, nil)))
	}
	return t
}

func (t Table) head(key int) *cell { return t.heads[uint64(key)*0x9e3779b97f4a7c15>>t.shift] }

func (t Table) window(key int) (pred, curr *cell) {
retry:
	pred = t.head(key)
	curr = pred.get().to
	for {
		for succ := curr.get(); succ.marked; succ = curr.get() {
			if !pred.compareAndSet(curr, succ.to, false) {
				goto retry
			}
			curr = succ.to
		}
		if curr.key >= key {
			return pred, curr
		}
		pred, curr = curr, curr.get().to
	}
}

func (t Table) Add(key int) bool {
	for {
		pred, curr := t.window(key)
		if curr.key == key {
			return false
		}
		if pred.compareAndSet(curr, newCell(key, curr), false) {
			return true
		}
	}
}

func (t Table) Remove(key int) bool {
	for {
		pred, curr := t.window(key)
		if curr.key != key {
			return false
		}
		if succ := curr.get().to; curr.compareAndSet(succ, succ, true) {
			pred.compareAndSet(curr, succ, false)
			return true
		}
	}
}

func (t Table) Contains(key int) bool {
	curr := t.head(key)
	for curr.key < key {
		curr = curr.get().to
	}
	return curr.key == key && !curr.get().marked
}
