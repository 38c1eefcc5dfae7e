// Package rendezvous replaces an immutable list of the waiters whole.
package rendezvous

import (
	"slices"
	"sync/atomic"

	"lockstep/assignments/kit"
)

type call[T any] struct {
	gives bool
	box   *T
	kit.Parker
}

type Queue[T any] struct {
	line atomic.Pointer[[]*call[T]]
}

func New[T any]() *Queue[T] {
	q := &Queue[T]{}
	q.line.Store(new([]*call[T]))
	return q
}

func (q *Queue[T]) Put(v T) {
	if taker := q.partner(&call[T]{gives: true, box: &v}); taker != nil {
		*taker.box = v
		taker.Unpark()
	}
}

func (q *Queue[T]) Take() (v T) {
	if giver := q.partner(&call[T]{box: &v}); giver != nil {
		v = *giver.box
		giver.Unpark()
	}
	return v
}

// partner gives a call to serve, or nil once me has been served.
func (q *Queue[T]) partner(me *call[T]) *call[T] {
	for {
		old := q.line.Load()
		line := *old
		if len(line) > 0 && line[0].gives != me.gives {
			first, rest := line[0], line[1:]
			if q.line.CompareAndSwap(old, &rest) {
				return first
			}
			continue
		}
		longer := append(slices.Clip(line), me)
		if q.line.CompareAndSwap(old, &longer) {
			me.Park()
			return nil
		}
	}
}
