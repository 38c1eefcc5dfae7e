package cost

import (
	"cmp"
	"reflect"

	"lockstep/checker/failure"
	"lockstep/checker/heap"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

const (
	allocationCores = 8
	steadyRounds    = 30_000 // outlasts any likely batch of nodes
)

// noAllocation judges [NoAllocation].
func noAllocation(t *trial, w workload.Workload) verdict {
	l := t.newLab(model.Config{})
	made := l.countAllocations()
	window := l.apply(standardLoad(w, min(allocationCores, cmp.Or(w.MaxThreads, allocationCores))))
	v := t.weigh(window.perCall(made.shared.total))
	return v.because(made.shared.first, "allocates", "After warm-up, %d calls made %d new objects that became part of the shared one, "+
		"most of them at this line. Make what the calls need in New, or use the same objects again.",
		window.calls, made.shared.total)
}

// steadyMemory judges [SteadyMemory]. It weighs what noAllocation counts, since one
// allocation can hold a thousand nodes.
func steadyMemory(t *trial, w workload.Workload) verdict {
	l := t.newLab(model.Config{})
	made := l.countAllocations()
	window := l.apply(load{Workload: w, cores: 1, rounds: steadyRounds, budget: runBudget})
	return t.weigh(window.perCall(made.bytes)).because(made.shared.first, "does not reuse its memory", "After warm-up, %d calls took %d bytes "+
		"of new memory, most often at this line, although the object held no more items than before. Use the memory of "+
		"items that have left again; taking new memory in batches is not enough.", window.calls, made.bytes)
}

// allocations counts the objects that are made during a call and become reachable from the shared
// object. Scratch memory that only its maker ever sees is free.
type allocations struct {
	shared ranking[failure.Site]
	bytes  int // of those

	private map[*heap.Object]bool // and whether the call that made it counts
	sites   map[reflect.Type]failure.Site
	written []write // since the latest step; a plain write is reported before it is made
	reach   reach
}

type write struct {
	object *heap.Object
	span
}

func (l *lab) countAllocations() *allocations {
	a := &allocations{private: map[*heap.Object]bool{}, sites: map[reflect.Type]failure.Site{}}
	a.reach = reach{objects: &l.machine.Heap, enter: a.publish}
	l.Allocated.On(func(made model.Allocation) {
		o, counts := made.Object, l.counts(made.Thread)
		a.private[o] = counts
		if _, known := a.sites[o.Type]; counts && !known {
			a.sites[o.Type] = sched.Here()
		}
	})
	l.Changed.On(func(c model.Change) {
		if o := l.machine.Heap.Find(c.Addr); o != nil && len(a.private) > 0 {
			a.written = append(a.written, write{o, span{uintptr(c.Addr), uintptr(c.Addr) + c.Size}})
		}
	})
	l.Accessed.On(func(access model.Access) {
		if !access.Plain {
			a.followWrites()
		}
	})
	l.returned.On(func(response) { a.followWrites() })
	return a
}

func (a *allocations) followWrites() {
	for _, w := range a.written {
		if _, private := a.private[w.object]; !private {
			a.reach.from(w.object, w.span)
		}
	}
	a.written = a.written[:0]
}

func (a *allocations) publish(o *heap.Object) bool {
	counts, private := a.private[o]
	delete(a.private, o)
	if counts {
		a.shared.add(a.sites[o.Type], 1)
		a.bytes += int(o.Size())
	}
	return private
}
