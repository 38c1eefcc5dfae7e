// Package llsc builds a store-conditional that fails only for a reason, and keeps free nodes on their own next.
package llsc

import "lockstep/assignments/kit"

type item[T any] struct {
	v    kit.LLSC[T]
	next kit.LLSC[*item[T]]
}

type Queue[T any] struct{ front, back, spare kit.LLSC[*item[T]] }

func strong[V any](w *kit.LLSC[V], l kit.Link[V], v V) bool {
	for w.Validate(l) {
		if w.StoreConditional(l, v) {
			return true
		}
	}
	return false
}

func New[T any]() *Queue[T] {
	q := &Queue[T]{}
	q.front.Store(&item[T]{})
	q.back.Store(q.front.Load())
	return q
}

func (q *Queue[T]) Enqueue(v T) {
	var n *item[T]
	for n == nil {
		if top, l := q.spare.LoadLinked(); top == nil {
			n = &item[T]{}
		} else if strong(&q.spare, l, top.next.Load()) {
			n = top
		}
	}
	n.v.Store(v)
	n.next.Store(nil)
	for {
		b, bl := q.back.LoadLinked()
		after, al := b.next.LoadLinked()
		if !q.back.Validate(bl) {
			continue
		}
		if after != nil {
			strong(&q.back, bl, after)
		} else if strong(&b.next, al, n) {
			strong(&q.back, bl, n)
			return
		}
	}
}

func (q *Queue[T]) Dequeue() (v T, ok bool) {
	for {
		f, fl := q.front.LoadLinked()
		after := f.next.Load()
		if !q.front.Validate(fl) {
			continue
		}
		if after == nil {
			return v, false
		}
		if b, bl := q.back.LoadLinked(); b == f && q.front.Validate(fl) {
			strong(&q.back, bl, after)
		}
		got := after.v.Load()
		if strong(&q.front, fl, after) {
			for done := false; !done; {
				top, l := q.spare.LoadLinked()
				f.next.Store(top)
				done = strong(&q.spare, l, f)
			}
			return got, true
		}
	}
}
