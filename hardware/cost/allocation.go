package cost

import (
	"reflect"
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/heap"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

const allocationCores = 8

// noAllocation judges [NoAllocation].
func noAllocation(t *trial, w workload.Workload) (verdict, error) {
	l := t.newLab(model.Config{})
	made := watch(l, newAllocations(l))
	cores := allocationCores
	if !w.Supports(cores) {
		cores = w.MaxThreads
	}
	window, err := l.apply(standardLoad(w, cores))
	if err != nil {
		return verdict{}, err
	}
	v := t.weigh(window.perCall(made.shared.total))
	return v.because(made.shared.first, "allocates", "After warm-up, %d calls made %d new objects that became part of the shared one, "+
		"most of them at this line. Make what the calls need in New, or use the same objects again.",
		window.calls, made.shared.total), nil
}

// allocations counts the objects that are made during a call and become reachable from the shared
// object. Scratch memory that only its maker ever sees is free.
type allocations struct {
	blind
	lab *lab

	private map[*heap.Object]birth
	written []write // since the latest step; a plain write is reported before it is made
	sites   map[reflect.Type]failure.Site
	shared  ranking[failure.Site]
	bytes   int // of the shared ones
	reach   reach
}

type birth struct{ counts bool }

type write struct {
	object *heap.Object
	span
}

func newAllocations(l *lab) *allocations {
	a := &allocations{lab: l, private: map[*heap.Object]birth{}, sites: map[reflect.Type]failure.Site{}}
	a.reach = reach{objects: &l.machine.Heap, enter: a.publish}
	return a
}

func (a *allocations) Allocated(t *sched.Thread, o *heap.Object) {
	counts := a.lab.counts(t)
	a.private[o] = birth{counts}
	if _, known := a.sites[o.Type]; counts && !known {
		a.sites[o.Type] = sched.Here()
	}
}

func (a *allocations) Changed(_ *sched.Thread, addr unsafe.Pointer, size uintptr) {
	if o := a.lab.machine.Heap.Find(addr); o != nil && len(a.private) > 0 {
		a.written = append(a.written, write{o, span{uintptr(addr), uintptr(addr) + size}})
	}
}

func (a *allocations) Accessed(access model.Access) {
	if !access.Plain {
		a.followWrites()
	}
}

func (a *allocations) returned(*sched.Thread, history.Op, history.Result) { a.followWrites() }

func (a *allocations) followWrites() {
	for _, w := range a.written {
		if _, private := a.private[w.object]; !private {
			a.reach.from(w.object, w.span)
		}
	}
	a.written = a.written[:0]
}

func (a *allocations) publish(o *heap.Object) bool {
	birth, private := a.private[o]
	delete(a.private, o)
	if birth.counts {
		a.shared.add(a.sites[o.Type], 1)
		a.bytes += int(o.Size())
	}
	return private
}
