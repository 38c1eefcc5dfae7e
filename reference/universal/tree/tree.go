// Package tree is a lock-free set: a persistent search tree under one atomic root.
package tree

import "sync/atomic"

// node never changes, so each root stands for one version of the set for ever.
type node struct {
	key         int
	left, right *node
}

// Set is not balanced. Its depth is logarithmic as long as keys arrive in random order.
type Set struct{ root atomic.Pointer[node] }

// New returns an empty set.
func New() *Set { return new(Set) }

// Contains linearizes at its one Load.
func (s *Set) Contains(key int) bool { return contains(s.root.Load(), key) }

// Add linearizes at the swap that succeeds, or at the Load that finds the key.
func (s *Set) Add(key int) bool {
	for {
		old := s.root.Load()
		if contains(old, key) {
			return false
		}
		if s.root.CompareAndSwap(old, with(old, key)) {
			return true
		}
	}
}

// Remove linearizes at the swap that succeeds, or at the Load that misses the key.
func (s *Set) Remove(key int) bool {
	for {
		old := s.root.Load()
		if !contains(old, key) {
			return false
		}
		if s.root.CompareAndSwap(old, without(old, key)) {
			return true
		}
	}
}

func contains(n *node, key int) bool {
	for n != nil && n.key != key {
		if key < n.key {
			n = n.left
		} else {
			n = n.right
		}
	}
	return n != nil
}

// with copies the path to where an absent key belongs, and shares all else.
func with(n *node, key int) *node {
	switch {
	case n == nil:
		return &node{key: key}
	case key < n.key:
		return &node{n.key, with(n.left, key), n.right}
	default:
		return &node{n.key, n.left, with(n.right, key)}
	}
}

// without copies the path to a present key, and on to the successor that takes its place.
func without(n *node, key int) *node {
	switch {
	case key < n.key:
		return &node{n.key, without(n.left, key), n.right}
	case key > n.key:
		return &node{n.key, n.left, without(n.right, key)}
	case n.left == nil:
		return n.right
	case n.right == nil:
		return n.left
	}
	successor := n.right
	for successor.left != nil {
		successor = successor.left
	}
	return &node{successor.key, n.left, without(n.right, successor.key)}
}
