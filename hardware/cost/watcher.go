package cost

import (
	"unsafe"

	"lockstep/checker/heap"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
)

// watcher counts something in a lab. It hears of the warm-up too; see [lab.counts].
type watcher interface {
	model.Probe
	returned(t *sched.Thread, op history.Op, result history.Result)
	// roundEnded follows the calls of one round of a workload, which count as so many operations.
	roundEnded(t *sched.Thread, operations int)
}

// blind is a watcher that sees nothing, for embedding.
type blind struct{ model.Blind }

func (blind) returned(*sched.Thread, history.Op, history.Result) {}
func (blind) roundEnded(*sched.Thread, int)                      {}

// watchers is a watcher that tells each of its own.
type watchers []watcher

func (ws *watchers) Accessed(a model.Access) {
	for _, w := range *ws {
		w.Accessed(a)
	}
}

func (ws *watchers) Changed(t *sched.Thread, addr unsafe.Pointer, size uintptr) {
	for _, w := range *ws {
		w.Changed(t, addr, size)
	}
}

func (ws *watchers) Allocated(t *sched.Thread, o *heap.Object) {
	for _, w := range *ws {
		w.Allocated(t, o)
	}
}

func (ws *watchers) Spawned(child *sched.Thread) {
	for _, w := range *ws {
		w.Spawned(child)
	}
}

func (ws *watchers) Skipped(t *sched.Thread, steps int) {
	for _, w := range *ws {
		w.Skipped(t, steps)
	}
}

func (ws *watchers) returned(t *sched.Thread, op history.Op, result history.Result) {
	for _, w := range *ws {
		w.returned(t, op, result)
	}
}

func (ws *watchers) roundEnded(t *sched.Thread, operations int) {
	for _, w := range *ws {
		w.roundEnded(t, operations)
	}
}

// perThread holds a value for each thread.
type perThread[T any] []*T

func (p *perThread[T]) of(t *sched.Thread) *T {
	for len(*p) <= int(t.ID) {
		*p = append(*p, new(T))
	}
	return (*p)[t.ID]
}

// entry returns the value under a key, and makes one if there is none.
func entry[K comparable, V any](m map[K]*V, key K) *V {
	value := m[key]
	if value == nil {
		value = new(V)
		m[key] = value
	}
	return value
}
