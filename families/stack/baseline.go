package stack

import "sync"

// baseline is one lock around a linked list, so it allocates for every item as a solution does.
type baseline struct {
	mu  sync.Mutex
	top *node
}

type node struct {
	item  int
	below *node
}

func (b *baseline) Push(item int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.top = &node{item, b.top}
}

func (b *baseline) Pop() (item int, ok bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.top == nil {
		return 0, false
	}
	item, b.top = b.top.item, b.top.below
	return item, true
}
