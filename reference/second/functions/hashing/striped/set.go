// Package striped has sixteen padded read-write locks whatever the capacity, and so never fewer
// buckets than that. Its hash function mixes well.
package striped

import (
	"sync"
	"sync/atomic"

	"lockstep/assignments/kit"
)

const stripes = 16

type Table struct {
	count   int64
	length  int64
	buckets [][]int32
	guards  [stripes]struct {
		sync.RWMutex
		_ kit.Pad
	}
}

func New(capacity int) *Table {
	n := max(capacity, stripes)
	return &Table{length: int64(n), buckets: make([][]int32, n)}
}

func mix(key int) int {
	x := uint32(key)
	x = (x ^ x>>16) * 0x85ebca6b
	x = (x ^ x>>13) * 0xc2b2ae35
	return int((x ^ x>>16) >> 1)
}

func (t *Table) locate(key int) (bucket, index int) {
	bucket = mix(key) % len(t.buckets)
	for i, k := range t.buckets[bucket] {
		if int(k) == key {
			return bucket, i
		}
	}
	return bucket, -1
}

func (t *Table) Add(key int) bool {
	guard := &t.guards[mix(key)%stripes]
	guard.Lock()
	b, i := t.locate(key)
	if i >= 0 {
		guard.Unlock()
		return false
	}
	t.buckets[b] = append(t.buckets[b], int32(key))
	guard.Unlock()
	if length := atomic.LoadInt64(&t.length); atomic.AddInt64(&t.count, 1)/length > 4 {
		t.grow(length)
	}
	return true
}

func (t *Table) Remove(key int) bool {
	guard := &t.guards[mix(key)%stripes]
	guard.Lock()
	defer guard.Unlock()
	b, i := t.locate(key)
	if i >= 0 {
		last := len(t.buckets[b]) - 1
		t.buckets[b][i] = t.buckets[b][last]
		t.buckets[b] = t.buckets[b][:last]
		atomic.AddInt64(&t.count, -1)
	}
	return i >= 0
}

func (t *Table) Contains(key int) bool {
	guard := &t.guards[mix(key)%stripes]
	guard.RLock()
	defer guard.RUnlock()
	_, i := t.locate(key)
	return i >= 0
}

func (t *Table) grow(length int64) {
	for i := range t.guards {
		t.guards[i].Lock()
	}
	if old := t.buckets; int64(len(old)) == length {
		t.buckets = make([][]int32, 4*length)
		for _, bucket := range old {
			for _, key := range bucket {
				b := mix(int(key)) % len(t.buckets)
				t.buckets[b] = append(t.buckets[b], key)
			}
		}
		atomic.StoreInt64(&t.length, 4*length)
	}
	for i := range t.guards {
		t.guards[i].Unlock()
	}
}
