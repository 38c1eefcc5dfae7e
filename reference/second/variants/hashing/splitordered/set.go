// Package splitordered keeps the textbook's single array of buckets and its load factor. To grow,
// it swaps in a longer copy; a shortcut that the copy misses is simply found again.
package splitordered

import (
	"math"
	"math/bits"
	"sync/atomic"
)

type ref struct {
	node    *node
	deleted bool
}

type node struct {
	order uint64
	next  atomic.Pointer[ref]
}

type shortcuts []atomic.Pointer[node]

type HashSet struct {
	buckets atomic.Pointer[shortcuts]
	size    atomic.Int64
}

func newNode(order uint64, next *node) *node {
	n := &node{order: order}
	n.next.Store(&ref{node: next})
	return n
}

func New(capacity int) *HashSet {
	h, buckets := &HashSet{}, make(shortcuts, capacity)
	buckets[0].Store(newNode(0, newNode(math.MaxUint64, nil)))
	h.buckets.Store(&buckets)
	return h
}

func ordinary(key int) uint64 { return bits.Reverse64(uint64(key) | 1<<63) }

func search(head *node, order uint64) (pred *node, link *ref) {
	pred, link = head, head.next.Load()
	for {
		after := link.node.next.Load()
		if after.deleted {
			pred.next.CompareAndSwap(link, &ref{node: after.node})
			pred, link = head, head.next.Load()
		} else if link.node.order < order {
			pred, link = link.node, after
		} else {
			return pred, link
		}
	}
}

func insert(head *node, order uint64) (*node, bool) {
	for {
		pred, link := search(head, order)
		if link.node.order == order {
			return link.node, false
		}
		if n := newNode(order, link.node); pred.next.CompareAndSwap(link, &ref{node: n}) {
			return n, true
		}
	}
}

func (b shortcuts) get(i int) *node {
	if b[i].Load() == nil {
		parent := len(b)
		for parent > i {
			parent >>= 1
		}
		sentinel, _ := insert(b.get(i-parent), bits.Reverse64(uint64(i)))
		b[i].Store(sentinel)
	}
	return b[i].Load()
}

func (h *HashSet) head(key int) *node {
	buckets := *h.buckets.Load()
	return buckets.get(key % len(buckets))
}

func (h *HashSet) Add(key int) bool {
	if _, ok := insert(h.head(key), ordinary(key)); !ok {
		return false
	}
	size, old := h.size.Add(1)-1, h.buckets.Load()
	if int(size)/len(*old) > 4 {
		longer := make(shortcuts, 2*len(*old))
		for i := range *old {
			longer[i].Store((*old)[i].Load())
		}
		h.buckets.CompareAndSwap(old, &longer)
	}
	return true
}

func (h *HashSet) Remove(key int) bool {
	for {
		_, link := search(h.head(key), ordinary(key))
		if link.node.order != ordinary(key) {
			return false
		}
		after := link.node.next.Load()
		if !after.deleted && link.node.next.CompareAndSwap(after, &ref{after.node, true}) {
			h.size.Add(-1)
			return true
		}
	}
}

func (h *HashSet) Contains(key int) bool {
	n := h.head(key)
	for n.order < ordinary(key) {
		n = n.next.Load().node
	}
	return n.order == ordinary(key) && !n.next.Load().deleted
}
