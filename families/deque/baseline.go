package deque

import (
	"container/list"
	"sync"
)

// baseline is one lock around the standard library's list. It allocates for every item, as a
// deque of atomic slots does.
type baseline struct {
	mu    sync.Mutex
	items list.List
}

func (b *baseline) PushBottom(item int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.items.PushBack(item)
}

func (b *baseline) PopBottom() (item int, ok bool) { return b.remove((*list.List).Back) }
func (b *baseline) Steal() (item int, ok bool)     { return b.remove((*list.List).Front) }

func (b *baseline) remove(end func(*list.List) *list.Element) (item int, ok bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.items.Len() == 0 {
		return 0, false
	}
	return b.items.Remove(end(&b.items)).(int), true
}
