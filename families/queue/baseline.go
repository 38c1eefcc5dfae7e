package queue

import (
	"container/list"
	"sync"
)

// baseline is one lock around the standard library's list. It allocates for every item, as a
// linked queue does, so the ratio between the two depends little on the machine.
type baseline struct {
	mu    sync.Mutex
	items list.List
}

func (b *baseline) Enqueue(item int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.items.PushBack(item)
}

func (b *baseline) Dequeue() (item int, ok bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.items.Len() == 0 {
		return 0, false
	}
	return b.items.Remove(b.items.Front()).(int), true
}
