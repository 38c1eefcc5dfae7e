package resizable

import "sync/atomic"

// A slot is one word: a key in the low half, and these flags.
const (
	taken  = 1 << (32 + iota) // the slot belongs to its key for good, even after a Remove
	live                      // the key is in the set
	frozen                    // the slot will never change again
)

func keyOf(word uint64) int { return int(uint32(word)) }

type table struct {
	slots []atomic.Uint64
	used  atomic.Int64 // about how many slots are taken
	next  atomic.Pointer[table]
}

func newTable(size int) *table { return &table{slots: make([]atomic.Uint64, size)} }

func (t *table) crowded() bool { return 2*int(t.used.Load()) >= len(t.slots) }

// find returns key's slot, or else the free one that it would take, or nil if the table is full.
func (t *table) find(key int) (slot *atomic.Uint64, word uint64) {
	home := int(uint64(key) * 0x9e3779b97f4a7c15 >> 33)
	for i := range t.slots {
		slot = &t.slots[(home+i)&(len(t.slots)-1)]
		if word = slot.Load(); word&taken == 0 || keyOf(word) == key {
			return slot, word
		}
	}
	return nil, 0
}

// take gives a free slot to key.
func (t *table) take(slot *atomic.Uint64, key int) bool {
	if !slot.CompareAndSwap(0, uint64(key)|taken|live) {
		return false
	}
	t.used.Add(1)
	return true
}

// freeze stops all changes to t, and returns the keys that it holds.
func (t *table) freeze() (keys []int) {
	for i := range t.slots {
		if word := t.slots[i].Or(frozen); word&live != 0 {
			keys = append(keys, keyOf(word))
		}
	}
	return keys
}

// receive copies a key into t, unless it has ever been there. So a slow helper cannot bring back
// a key that has been removed since.
func (t *table) receive(key int) {
	for {
		if slot, word := t.find(key); word&taken != 0 || t.take(slot, key) {
			return
		}
	}
}
