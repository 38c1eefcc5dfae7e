package splitordered

import "lockstep/assignments/kit"

// node belongs to a lock-free list that is sorted by rank. A mark on next says that the node has
// been removed. Every search starts at a sentinel, and sentinels are never removed.
type node struct {
	rank uint32
	next kit.Marked[node]
}

// find returns the first node whose rank is not below rank, or nil, and its predecessor. It
// unlinks the removed nodes on its way.
func (start *node) find(rank uint32) (pred, curr *node) {
	pred = start
	curr, _ = pred.next.Load()
	for curr != nil {
		succ, removed := curr.next.Load()
		switch {
		case removed && !pred.next.CompareAndSwap(curr, succ, false, false):
			return start.find(rank)
		case removed:
			curr = succ
		case curr.rank >= rank:
			return pred, curr
		default:
			pred, curr = curr, succ
		}
	}
	return pred, nil
}

// insert returns the node with that rank, and whether this call has put it there.
func (start *node) insert(rank uint32) (n *node, added bool) {
	for {
		pred, curr := start.find(rank)
		if curr != nil && curr.rank == rank {
			return curr, false
		}
		n = &node{rank: rank}
		n.next.Store(curr, false)
		if pred.next.CompareAndSwap(curr, n, false, false) {
			return n, true
		}
	}
}

func (start *node) remove(rank uint32) bool {
	for {
		pred, curr := start.find(rank)
		if curr == nil || curr.rank != rank {
			return false
		}
		succ, _ := curr.next.Load()
		if curr.next.CompareAndSwap(succ, succ, false, true) {
			pred.next.CompareAndSwap(curr, succ, false, false)
			return true
		}
	}
}

func (start *node) contains(rank uint32) bool {
	_, curr := start.find(rank)
	return curr != nil && curr.rank == rank
}
