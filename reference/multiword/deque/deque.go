// Package deque is Herlihy, Luchangco and Moir's obstruction-free deque (2003), in a linear array.
package deque

import "lockstep/assignments/kit"

// An entry never changes. The two nulls are entries too, and are known by their addresses.
type entry[T any] struct {
	item   T
	isItem bool
}

// Deque is a deque that any thread may use at either end.
//
// Invariant: the array holds one or more left nulls, then the items, then one or more right nulls.
type Deque[T any] struct{ left, right end[T] }

// end sees the array so that its own nulls come last.
type end[T any] struct {
	slots    []kit.Stamped[entry[T]]
	mirrored bool
	null     *entry[T]
}

// New returns an empty deque with room for capacity/2 items at each end.
func New[T any](capacity int) *Deque[T] {
	slots := make([]kit.Stamped[entry[T]], capacity+2)
	d := &Deque[T]{left: end[T]{slots, true, new(entry[T])}, right: end[T]{slots, false, new(entry[T])}}
	for k := len(slots) / 2; k < len(slots); k++ {
		d.left.at(k).Store(d.left.null, 0)
		d.right.at(k).Store(d.right.null, 0)
	}
	return d
}

// PushLeft adds v at the left end, or reports false if there is no room there.
func (d *Deque[T]) PushLeft(v T) bool { return d.left.push(v) }

// PushRight adds v at the right end, or reports false if there is no room there.
func (d *Deque[T]) PushRight(v T) bool { return d.right.push(v) }

// PopLeft removes the item at the left end; ok is false if the deque is empty.
func (d *Deque[T]) PopLeft() (v T, ok bool) { return d.left.pop() }

// PopRight removes the item at the right end; ok is false if the deque is empty.
func (d *Deque[T]) PopRight() (v T, ok bool) { return d.right.pop() }

func (e *end[T]) at(k int) *kit.Stamped[entry[T]] {
	if e.mirrored {
		k = len(e.slots) - 1 - k
	}
	return &e.slots[k]
}

// oracle guesses where the first of the end's nulls is. It need only be right when run alone.
func (e *end[T]) oracle() int {
	for k := len(e.slots) - 1; ; k-- {
		if before, _ := e.at(k - 1).Load(); before != e.null {
			return k
		}
	}
}

func (e *end[T]) push(v T) bool {
	fresh := &entry[T]{item: v, isItem: true}
	for {
		k := e.oracle()
		inner, outer := e.at(k-1), e.at(k)
		last, lastStamp := inner.Load()
		next, nextStamp := outer.Load()
		if last == e.null || next != e.null {
			continue
		}
		if k == len(e.slots)-1 {
			return false
		}
		// The first swap only raises a stamp, which stops any pop that has seen last.
		if inner.CompareAndSwap(last, last, lastStamp, lastStamp+1) &&
			outer.CompareAndSwap(next, fresh, nextStamp, nextStamp+1) {
			return true
		}
	}
}

func (e *end[T]) pop() (v T, ok bool) {
	for {
		k := e.oracle()
		inner, outer := e.at(k-1), e.at(k)
		last, lastStamp := inner.Load()
		next, nextStamp := outer.Load()
		if last == e.null || next != e.null { // the oracle was wrong
			continue
		}
		if !last.isItem {
			// If inner has not changed, the two nulls were side by side when outer was read.
			if _, stamp := inner.Load(); stamp == lastStamp {
				return v, false
			}
			continue
		}
		// The first swap only raises a stamp, which stops any push that has seen next.
		if outer.CompareAndSwap(next, next, nextStamp, nextStamp+1) &&
			inner.CompareAndSwap(last, e.null, lastStamp, lastStamp+1) {
			return last.item, true
		}
	}
}
