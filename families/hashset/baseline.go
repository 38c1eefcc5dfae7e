package hashset

import (
	"sync"

	"lockstep/families/set"
)

// baseline is one lock around Go's map.
type baseline struct {
	mu   sync.Mutex
	keys map[int]bool
}

func newBaseline(capacity int) set.Set { return &baseline{keys: make(map[int]bool, capacity)} }

func (b *baseline) Add(key int) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	present := b.keys[key]
	b.keys[key] = true
	return !present
}

func (b *baseline) Remove(key int) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	present := b.keys[key]
	delete(b.keys, key)
	return present
}

func (b *baseline) Contains(key int) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.keys[key]
}
