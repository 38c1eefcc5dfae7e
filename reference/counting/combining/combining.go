// Package combining is a counter built from a software combining tree, after Goodman, Vernon and
// Woest, in the form that Herlihy and Shavit give it.
package combining

import (
	"slices"
	"sync"
)

type status int

const (
	idle   status = iota
	first         // one thread has passed, and will come back to collect a partner's request
	second        // a partner has stopped here
	done          // the partner's result is ready
	root
)

// node joins the requests of at most two threads, one from each side.
type node struct {
	mu      sync.Mutex
	changed sync.Cond
	parent  *node
	status  status
	// busy keeps others out while a request is on its way in, or is being served further up.
	busy                    bool
	firstCount, secondCount int
	result                  int // at the root, the counter itself
}

// precombine reports whether the caller is the first here, and so must climb on.
func (n *node) precombine() bool {
	n.mu.Lock()
	defer n.mu.Unlock()
	for n.busy { // a pair that came earlier is not done yet
		n.changed.Wait()
	}
	switch n.status {
	case idle:
		n.status = first
		return true
	case first:
		n.status, n.busy = second, true
	}
	return false
}

// combine adds the partner's request, if there is one, and closes the node to latecomers.
func (n *node) combine(count int) int {
	n.mu.Lock()
	defer n.mu.Unlock()
	for n.busy { // the partner is still collecting its request
		n.changed.Wait()
	}
	n.busy, n.firstCount = true, count
	if n.status == second {
		return count + n.secondCount
	}
	return count
}

// request gets the first of count numbers, from the root or through the thread that climbs on.
func (n *node) request(count int) int {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.status == root {
		n.result += count // all the calls that were combined linearize here
		return n.result - count
	}
	n.secondCount, n.busy = count, false
	n.changed.Broadcast()
	for n.status != done {
		n.changed.Wait()
	}
	n.status, n.busy = idle, false
	n.changed.Broadcast()
	return n.result
}

// distribute gives the partner the numbers that follow the caller's own.
func (n *node) distribute(start int) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.status == second {
		n.status, n.result = done, start+n.firstCount
	} else {
		n.status, n.busy = idle, false
	}
	n.changed.Broadcast()
}

// Counter is a binary tree, each of whose leaves serves two threads.
type Counter struct {
	leaves []node
}

// New returns a counter for the threads 0 to n-1.
func New(n int) *Counter {
	leaves := (n + 1) / 2
	nodes := make([]node, 2*leaves-1)
	for i := range nodes {
		nodes[i].changed.L = &nodes[i].mu
		if i > 0 {
			nodes[i].parent = &nodes[(i-1)/2]
		}
	}
	nodes[0].status = root
	return &Counter{leaves: nodes[leaves-1:]}
}

// Next returns the next number.
func (c *Counter) Next(id int) int {
	var path []*node
	stop := &c.leaves[id/2]
	for stop.precombine() {
		path, stop = append(path, stop), stop.parent
	}
	count := 1
	for _, n := range path {
		count = n.combine(count)
	}
	start := stop.request(count)
	for _, n := range slices.Backward(path) {
		n.distribute(start)
	}
	return start
}
