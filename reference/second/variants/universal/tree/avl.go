// Package tree is a persistent AVL tree, so it is shallow whatever the order of the keys.
package tree

import "sync/atomic"

type avl struct {
	key, height int
	child       [2]*avl
}

func height(t *avl) int {
	if t == nil {
		return 0
	}
	return t.height
}

// join makes a node with near on the given side, and far on the other.
func join(key, side int, near, far *avl) *avl {
	t := &avl{key: key, height: 1 + max(height(near), height(far))}
	t.child[side], t.child[1-side] = near, far
	return t
}

func balance(key, side int, near, far *avl) *avl {
	if height(far) > height(near) {
		side, near, far = 1-side, far, near
	}
	if height(near) <= height(far)+1 {
		return join(key, side, near, far)
	}
	outer, inner := near.child[side], near.child[1-side]
	if height(outer) >= height(inner) {
		return join(near.key, side, outer, join(key, side, inner, far))
	}
	return join(inner.key, side, join(near.key, side, outer, inner.child[side]), join(key, side, inner.child[1-side], far))
}

func (t *avl) towards(key int) int {
	if key < t.key {
		return 0
	}
	return 1
}

// set returns t itself if the key is there, or not there, as wanted.
func (t *avl) set(key int, wanted bool) *avl {
	switch {
	case t == nil && wanted:
		return join(key, 0, nil, nil)
	case t == nil || t.key == key && wanted:
		return t
	case t.key != key:
		side := t.towards(key)
		if changed := t.child[side].set(key, wanted); changed != t.child[side] {
			return balance(t.key, side, changed, t.child[1-side])
		}
		return t
	case t.child[0] == nil:
		return t.child[1]
	}
	last := t.child[0]
	for last.child[1] != nil {
		last = last.child[1]
	}
	return balance(last.key, 0, t.child[0].set(last.key, false), t.child[1])
}

type Tree struct{ top atomic.Pointer[avl] }

func New() *Tree { return &Tree{} }

func (t *Tree) update(key int, wanted bool) bool {
	for {
		was := t.top.Load()
		if now := was.set(key, wanted); now == was || t.top.CompareAndSwap(was, now) {
			return now != was
		}
	}
}

func (t *Tree) Add(key int) bool    { return t.update(key, true) }
func (t *Tree) Remove(key int) bool { return t.update(key, false) }

func (t *Tree) Contains(key int) bool {
	at := t.top.Load()
	for at != nil && at.key != key {
		at = at.child[at.towards(key)]
	}
	return at != nil
}
