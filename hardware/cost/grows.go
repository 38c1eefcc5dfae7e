package cost

import (
	"lockstep/checker/heap"
	"lockstep/checker/spec"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// grows judges [exercise.Grows].
func grows(t *trial) (verdict, error) {
	v, err := eachWorkload(growsWithKeys)(t)
	if err != nil || v.finding != nil || t.Subject.Spec != spec.Set {
		return v, err
	}
	later, err := growsWithTime(t)
	later.measured = max(later.measured, v.measured)
	return later, err
}

// growsWithKeys weighs the object at several sizes. Few keys show a huge first table, some more
// a huge second one, and many a wasteful one.
func growsWithKeys(t *trial, w workload.Workload) (v verdict, err error) {
	for _, keys := range []int{16, 256, 4096} {
		r, err := t.alone(w, keys, func(*lab) meter { return &wordMeter{} })
		if err != nil {
			return verdict{}, err
		}
		bytes, largest := r.lab.reachable()
		v = t.weigh(max(v.measured, ratio(bytes-exercise.GrowsSlack, keys+w.WithKeys(keys).SizeFor(1))))
		if v.over() {
			return v.because(report.Site{}, "takes too much memory", "With at most %d keys in it, the object holds %d bytes; the largest part "+
				"is `%s`, with %d. The promise allows %d bytes, and %g more for each key. Start small, and grow as the keys come.",
				keys, bytes, r.lab.machine.Heap.Field(largest.Addr), largest.Size(), exercise.GrowsSlack, v.bound), nil
		}
	}
	return v, nil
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
	v := t.weigh(max(0, ratio(bytes-exercise.GrowsSlack, keys+leastCapacity)))
	return v.because(report.Site{}, "grows with the keys that have left", "After %d keys have come and gone, never more than %d at a time, "+
		"the set holds %d bytes; the largest part is `%s`, with %d. The promise allows %d bytes, and %g more for each key. "+
		"Do removed keys still count towards the size of the table, or stay reachable?",
		passingKeys, keys, bytes, l.machine.Heap.Field(largest.Addr), largest.Size(), exercise.GrowsSlack, v.bound), nil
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
