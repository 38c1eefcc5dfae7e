package cost

import (
	"lockstep/hardware/model"
)

// reusesSlots judges [ReusesSlots]. A set that fills up with removed keys gives wrong
// results or hangs. One that avoids this by fresh nodes, fresh tables or a huge one is weighed here.
func reusesSlots(t *trial) verdict {
	const capacity, keys = 16, 7
	s := t.newSetUser(model.Config{})
	made := s.countAllocations()
	var first int
	s.use(capacity, func() {
		first, _ = s.reachable()
		s.onCore(func() { s.turnOver(keys, passingKeys) })
	})
	v := t.weigh(max(0, ratio(first+made.bytes-growsSlack, capacity)))
	return v.because(made.shared.first, "does not reuse its slots", "New(%d) made %d bytes, and the calls added %d more while %d keys came "+
		"and went, never more than %d at a time. The promise allows %d bytes in all, and %g more for each slot. "+
		"Let a new key take the slot of one that has left.",
		capacity, first, made.bytes, passingKeys, keys, growsSlack, v.bound)
}

// onlyTables judges [OnlyTables]. A table that grows by a factor is made ever more rarely,
// so whatever comes with a share of the calls is something else.
func onlyTables(t *trial) verdict {
	const keys = 4500 // clear of the usual load limits, just below which a table may be rebuilt very often
	s := t.newSetUser(model.Config{})
	made := s.countAllocations()
	s.use(leastCapacity, func() { s.onCore(func() { s.turnOver(keys, 2*keys) }) })
	calls := s.added + s.removed
	v := t.weigh(ratio(made.shared.total, calls))
	return v.because(made.shared.first, "allocates more than tables", "While the set grew to %d keys, %d calls made %d new objects that "+
		"became part of it, most of them at this line. Keep each key in the table's own slots, and make a new table only rarely.",
		keys, calls, made.shared.total)
}
