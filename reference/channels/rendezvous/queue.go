// Package rendezvous is a synchronous dual queue, after Scherer, Lea and Scott.
package rendezvous

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

// node is a waiting call. Its partner owns value from unlinking it to waking it.
type node[T any] struct {
	isPut  bool
	value  T
	parker kit.Parker
	next   atomic.Pointer[node[T]]
}

// Queue is Michael and Scott's. Invariant: all nodes after the dummy at head are of one kind.
type Queue[T any] struct {
	head, tail atomic.Pointer[node[T]]
}

// New returns a queue at which nobody waits.
func New[T any]() *Queue[T] {
	q, dummy := new(Queue[T]), new(node[T])
	q.head.Store(dummy)
	q.tail.Store(dummy)
	return q
}

// Put sleeps until a Take has v.
func (q *Queue[T]) Put(v T) { q.meet(&node[T]{isPut: true, value: v}) }

// Take sleeps until a Put gives it a value.
func (q *Queue[T]) Take() T { return q.meet(new(node[T])) }

// meet swaps values with a call of the other kind.
func (q *Queue[T]) meet(mine *node[T]) T {
	for {
		head := q.head.Load() // first, so that tail is not behind it
		tail := q.tail.Load()
		if next := tail.next.Load(); next != nil {
			q.tail.CompareAndSwap(tail, next)
		} else if head == tail || tail.isPut == mine.isPut {
			if tail.next.CompareAndSwap(nil, mine) {
				q.tail.CompareAndSwap(tail, mine)
				mine.parker.Park()
				return mine.value
			}
		} else if first := head.next.Load(); q.head.CompareAndSwap(head, first) {
			theirs := first.value
			first.value = mine.value
			first.parker.Unpark()
			return theirs
		}
	}
}
