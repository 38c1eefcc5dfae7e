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
func grows(t *trial) (verdict, error) {
	if _, isSet := t.setMethods(); !isSet {
		return eachWorkload(growsUnderLoad)(t)
	}
	v, err := growsWithKeys(t)
	if err != nil || v.finding != nil {
		return v, err
	}
	later, err := growsWithTime(t)
	later.measured = max(later.measured, v.measured)
	return later, err
}

func growsUnderLoad(t *trial, w workload.Workload) (v verdict, err error) {
	for _, keys := range weighedSizes {
		r, err := t.alone(w, keys, func(*lab) meter { return &wordMeter{} })
		if err != nil {
			return verdict{}, err
		}
		if v = r.lab.weighMemory(v, keys, w.WithKeys(keys).SizeFor(1)); v.over() {
			break
		}
	}
	return v, nil
}

func growsWithKeys(t *trial) (v verdict, err error) {
	l := t.newLab(model.Config{})
	s := l.newSetUser()
	err = s.use(leastCapacity, func() {
		for _, keys := range weighedSizes {
			s.fill(keys)
			if v = l.weighMemory(v, keys, leastCapacity); v.over() {
				break
			}
		}
	})
	return v, err
}

// weighMemory gives the worse of an earlier verdict and one on the object as it is now.
func (l *lab) weighMemory(earlier verdict, keys, capacity int) verdict {
	bytes, largest := l.reachable()
	v := l.weigh(max(earlier.measured, ratio(bytes-growsSlack, keys+capacity)))
	if !v.over() {
		return v
	}
	return v.because(failure.Site{}, "takes too much memory", "With at most %d keys in it, the object holds %d bytes; the largest part "+
		"is `%s`, with %d. The promise allows %d bytes, and %g more for each key. Start small, and grow as the keys come.",
		keys, bytes, l.machine.Heap.Field(largest.Addr), largest.Size(), growsSlack, v.bound)
}

// growsWithTime weighs a set that many keys have passed through, a few at a time.
func growsWithTime(t *trial) (verdict, error) {
	const keys = 16
	l := t.newLab(model.Config{})
	s := l.newSetUser()
	if err := s.use(leastCapacity, func() { s.turnOver(keys, passingKeys) }); err != nil {
		return verdict{}, err
	}
	bytes, largest := l.reachable()
	v := t.weigh(max(0, ratio(bytes-growsSlack, keys+leastCapacity)))
	return v.because(failure.Site{}, "grows with the keys that have left", "After %d keys have come and gone, never more than %d at a time, "+
		"the set holds %d bytes; the largest part is `%s`, with %d. The promise allows %d bytes, and %g more for each key. "+
		"Do removed keys still count towards the size of the table, or stay reachable?",
		passingKeys, keys, bytes, l.machine.Heap.Field(largest.Addr), largest.Size(), growsSlack, v.bound), nil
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
