// Package weakrecord is the family of records of several words, under weak memory. A Read may give an
// older value, but only by a stale load, and never a torn one.
package weakrecord

import (
	"slices"

	"lockstep/checker/sched"
	"lockstep/families"
	"lockstep/families/orders"
	"lockstep/families/record"
)

// Bind grades the solution that newRecord makes.
func Bind[R record.Record](newRecord func(words int) R) families.Family {
	return orders.Adapt(record.Bind(func(words int) record.Record {
		r := sched.Built(newRecord(words))
		if !sched.Active() {
			return r
		}
		return &settled{record: r, values: [][]int{make([]int, words)}}
	}).Given(`{"many_writers": true}`))
}

type settled struct {
	record record.Record
	values [][]int // what it held when the threads started, and what they have begun to write
}

func (s *settled) Write(src []int) {
	if sched.Spawned() {
		s.values = append(s.values, slices.Clone(src))
	} else {
		copy(s.values[0], src)
	}
	s.record.Write(src)
}

func (s *settled) Read(dst []int) {
	orders.Settle(func() bool {
		before := sched.StaleLoads()
		s.record.Read(dst)
		if sched.StaleLoads() == before {
			return false
		}
		whole := slices.ContainsFunc(s.values, func(value []int) bool { return slices.Equal(value, dst) })
		if !whole {
			sched.Note("a stale load excuses an old value, but not a torn one")
		}
		return whole
	})
}
