package cost

import (
	"lockstep/checker/failure"
	"lockstep/checker/heap"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

// Few keys show a huge first table, some more a huge second one, and many a wasteful one.
var weighedSizes = []int{16, 256, 4096}

// grows judges [Grows].
func grows(t *trial, workloads []workload.Workload) verdict {
	if _, isSet := t.setMethods(); !isSet {
		return t.onEach(workloads, growsUnderLoad)
	}
	v := growsWithKeys(t)
	if v.finding != nil {
		return v
	}
	later := growsWithTime(t)
	later.measured = max(later.measured, v.measured)
	return later
}

func growsUnderLoad(t *trial, w workload.Workload) (v verdict) {
	for _, keys := range weighedSizes {
		l := t.newLab(model.Config{})
		l.alone(w, keys)
		if v = l.weighMemory(v, keys, w.WithKeys(keys).SizeFor(1), "item"); v.over() {
			break
		}
	}
	return v
}

func growsWithKeys(t *trial) (v verdict) {
	s := t.newSetUser(model.Config{})
	s.use(leastCapacity, func() {
		for _, keys := range weighedSizes {
			s.fill(keys)
			if v = s.weighMemory(v, keys, leastCapacity, "key"); v.over() {
				break
			}
		}
	})
	return v
}

// weighMemory gives the worse of an earlier verdict and one on the object as it is now.
func (l *lab) weighMemory(earlier verdict, keys, capacity int, noun string) verdict {
	bytes, largest := l.reachable()
	v := l.weigh(max(earlier.measured, ratio(bytes-growsSlack, keys+capacity)))
	if !v.over() {
		return v
	}
	return v.because(failure.Site{}, "takes too much memory", "With at most %d %ss in it, the object holds %d bytes; the largest part "+
		"is `%s`, with %d. The promise allows %d bytes, and %g more for each %[2]s. Start small, and grow as the %[2]ss come.",
		keys, noun, bytes, l.field(largest.Addr), largest.Size(), growsSlack, v.bound)
}

// growsWithTime weighs a set that many keys have passed through, a few at a time.
func growsWithTime(t *trial) verdict {
	const keys = 16
	s := t.newSetUser(model.Config{})
	s.use(leastCapacity, func() { s.turnOver(keys, passingKeys) })
	bytes, largest := s.reachable()
	v := t.weigh(max(0, ratio(bytes-growsSlack, keys+leastCapacity)))
	return v.because(failure.Site{}, "grows with the keys that have left", "After %d keys have come and gone, never more than %d at a time, "+
		"the set holds %d bytes; the largest part is `%s`, with %d. The promise allows %d bytes, and %g more for each key. "+
		"Do removed keys still count towards the size of the table, or stay reachable?",
		passingKeys, keys, bytes, s.field(largest.Addr), largest.Size(), growsSlack, v.bound)
}

// reachable weighs all that the object and the solution's package-level variables lead to.
func (l *lab) reachable() (bytes int, largest *heap.Object) {
	seen := map[*heap.Object]bool{}
	r := reach{objects: &l.machine.Heap, enter: func(o *heap.Object) bool {
		if seen[o] {
			return false
		}
		seen[o], bytes = true, bytes+int(o.Size())
		if largest == nil || o.Size() > largest.Size() || o.Size() == largest.Size() && o.Index < largest.Index {
			largest = o
		}
		return true
	}}
	for _, o := range l.machine.Heap.Objects() {
		if (o.Root || o.Index < l.globals) && r.enter(o) {
			r.from(o, everywhere)
		}
	}
	return bytes, largest
}
