package set

import (
	"slices"
	"sync"
)

// baseline is one lock around an unsorted slice. A call takes time in proportion to the number
// of keys, as on a list.
type baseline struct {
	mu   sync.Mutex
	keys []int
}

func (b *baseline) Add(key int) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	if slices.Contains(b.keys, key) {
		return false
	}
	b.keys = append(b.keys, key)
	return true
}

func (b *baseline) Remove(key int) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	i := slices.Index(b.keys, key)
	if i < 0 {
		return false
	}
	b.keys = slices.Delete(b.keys, i, i+1)
	return true
}

func (b *baseline) Contains(key int) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.Contains(b.keys, key)
}
