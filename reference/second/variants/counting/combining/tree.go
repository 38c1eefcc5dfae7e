// Package combining spins where the textbook waits, gives each thread a leaf of its own, and climbs
// by recursion.
package combining

import (
	"runtime"
	"sync"
)

type Node struct {
	sync.Mutex
	up               *Node
	visitors         int
	closed, answered bool
	wanted, answer   int
}

type Tree struct {
	entries []*Node
	guard   sync.Mutex
	value   int
}

func New(n int) *Tree {
	t := &Tree{}
	var grow func(up *Node, threads int)
	grow = func(up *Node, threads int) {
		if threads == 1 {
			t.entries = append(t.entries, up)
			return
		}
		node := &Node{up: up}
		grow(node, threads/2)
		grow(node, threads-threads/2)
	}
	grow(nil, n)
	return t
}

// when returns with the node locked and the condition true.
func (n *Node) when(ready func() bool) {
	for n.Lock(); !ready(); n.Lock() {
		n.Unlock()
		runtime.Gosched()
	}
}

func (t *Tree) add(n *Node, count int) int {
	if n == nil {
		t.guard.Lock()
		defer t.guard.Unlock()
		t.value += count
		return t.value - count
	}
	n.when(func() bool { return !n.closed })
	if n.visitors++; n.visitors == 2 {
		n.wanted, n.closed = count, true
		n.Unlock()
		n.when(func() bool { return n.answered })
		defer n.Unlock()
		n.visitors, n.wanted, n.closed, n.answered = 0, 0, false, false
		return n.answer
	}
	n.Unlock()
	runtime.Gosched() // a partner may be on its way
	n.Lock()
	n.closed = true
	extra := n.wanted
	n.Unlock()

	start := t.add(n.up, count+extra)
	n.Lock()
	defer n.Unlock()
	if extra == 0 {
		n.visitors, n.closed = 0, false
	} else {
		n.answer, n.answered = start+count, true
	}
	return start
}

func (t *Tree) Next(id int) int { return t.add(t.entries[id], 1) }
