// Package deque is the circular deque of the same paper, in which one end takes free slots from
// the other by way of a dummy null. Each end keeps a hint, and a call that loses backs off.
package deque

import (
	"math/rand"
	"sync/atomic"
	"time"
)

type tag int

const (
	value tag = iota
	ln
	rn
	dn
)

// Every swap puts in a new element, so its address serves as the version.
type element[T any] struct {
	tag tag
	v   T
}

type side struct {
	step     int
	own, far tag
	hint     atomic.Int64
}

type Ring[T any] struct {
	a           []atomic.Pointer[element[T]]
	left, right side
}

func New[T any](capacity int) *Ring[T] {
	r := &Ring[T]{a: make([]atomic.Pointer[element[T]], capacity+2)}
	r.left.step, r.left.own, r.left.far = -1, ln, rn
	r.right.step, r.right.own, r.right.far = 1, rn, ln
	for i := range r.a {
		t := rn
		if i <= capacity/2 {
			t = ln
		}
		r.a[i].Store(&element[T]{tag: t})
	}
	return r
}

func (r *Ring[T]) PushLeft(v T) bool   { return r.push(&r.left, v) }
func (r *Ring[T]) PushRight(v T) bool  { return r.push(&r.right, v) }
func (r *Ring[T]) PopLeft() (T, bool)  { return r.pop(&r.left) }
func (r *Ring[T]) PopRight() (T, bool) { return r.pop(&r.right) }

func (r *Ring[T]) slot(s *side, k int) *atomic.Pointer[element[T]] {
	n := len(r.a)
	return &r.a[(k*s.step%n+n)%n]
}

// retag returns the new element, or nil if the slot has changed.
func (r *Ring[T]) retag(s *side, k int, old *element[T], t tag) *element[T] {
	fresh := &element[T]{t, old.v}
	if r.slot(s, k).CompareAndSwap(old, fresh) {
		return fresh
	}
	return nil
}

// locate finds the side's first null and the element before it.
func (r *Ring[T]) locate(s *side) (int, *element[T], *element[T]) {
	for k := int(s.hint.Load()); ; k = (k + 1) % len(r.a) {
		in, out := r.slot(s, k-1).Load(), r.slot(s, k).Load()
		if in.tag == s.own {
			continue
		}
		if out.tag == s.own {
			s.hint.Store(int64(k - 1))
			return k, in, out
		}
		if out.tag == dn && in.tag != dn {
			if in = r.retag(s, k-1, in, in.tag); in != nil {
				if out = r.retag(s, k, out, s.own); out != nil {
					return k, in, out
				}
			}
		}
	}
}

func backOff(tries int) {
	if tries > 2 {
		time.Sleep(time.Duration(rand.Intn(100 << min(tries, 10))))
	}
}

func (r *Ring[T]) push(s *side, v T) bool {
	for tries := 0; ; tries++ {
		backOff(tries)
		k, prev, cur := r.locate(s)
		switch next := r.slot(s, k+1).Load(); next.tag {
		case s.own:
			if r.retag(s, k-1, prev, prev.tag) != nil && r.slot(s, k).CompareAndSwap(cur, &element[T]{value, v}) {
				return true
			}
		case s.far:
			if r.retag(s, k, cur, s.own) != nil {
				r.retag(s, k+1, next, dn)
			}
		case dn:
			beyond := r.slot(s, k+2).Load()
			if beyond.tag == value && r.slot(s, k-1).Load() == prev && r.slot(s, k).Load() == cur {
				return false
			}
			if beyond.tag == s.far && r.retag(s, k+2, beyond, s.far) != nil {
				r.retag(s, k+1, next, s.own)
			}
		}
	}
}

func (r *Ring[T]) pop(s *side) (T, bool) {
	for tries := 0; ; tries++ {
		backOff(tries)
		k, cur, next := r.locate(s)
		if cur.tag != value {
			if r.slot(s, k-1).Load() == cur {
				var none T
				return none, false
			}
		} else if r.retag(s, k, next, s.own) != nil && r.retag(s, k-1, cur, s.own) != nil {
			return cur.v, true
		}
	}
}
