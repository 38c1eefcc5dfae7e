package epoch

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

// epochs frees nodes late. Invariant: while a call runs, the epoch goes up at most once.
type epochs[T any] struct {
	now     atomic.Int64
	threads []thread[T]
}

type thread[T any] struct {
	entered atomic.Int64 // 1 + the epoch in which its call began, or 0 between calls
	retired []retired[T]
	_       kit.Pad
}

type retired[T any] struct {
	node  *node[T]
	epoch int64 // just after it was unlinked
}

func (e *epochs[T]) enter(id int) *thread[T] {
	me := &e.threads[id]
	me.entered.Store(1 + e.now.Load())
	return me
}

func (t *thread[T]) leave() { t.entered.Store(0) }

// advance ends the epoch, unless a call from an earlier one is still running. It returns the epoch.
func (e *epochs[T]) advance() int64 {
	now := e.now.Load()
	for i := range e.threads {
		if entered := e.threads[i].entered.Load(); entered != 0 && entered != 1+now {
			return now
		}
	}
	e.now.CompareAndSwap(now, now+1)
	return now + 1
}

// retire frees a node two epochs later, when every call that could reach it has ended.
func (e *epochs[T]) retire(id int, unlinked *node[T]) {
	me := &e.threads[id]
	me.retired = append(me.retired, retired[T]{unlinked, e.now.Load()})
	for now := e.advance(); len(me.retired) > 0; me.retired = me.retired[1:] {
		if oldest := me.retired[0]; oldest.epoch+2 <= now {
			kit.Free(oldest.node)
			continue
		}
		return
	}
}

func (e *epochs[T]) freeAll() {
	for i := range e.threads {
		for _, r := range e.threads[i].retired {
			kit.Free(r.node)
		}
	}
}
