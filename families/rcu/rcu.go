// Package rcu is the family of read-copy-update: read sections, and a call that waits them out.
package rcu

import (
	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/families"
	"lockstep/families/rule"
	"lockstep/hardware/workload"
)

// RCU serves readers with the ids 0 to n-1, whose sections do not nest. Any thread that is outside
// a section may call Synchronize.
type RCU interface {
	ReadLock(id int)
	ReadUnlock(id int)
	Synchronize()
}

const (
	readLock history.Method = iota
	readUnlock
	synchronize
)

// Object describes RCU. It has no model: a Synchronize need not outlast the sections that begin while
// it runs, so no moment need be free of them.
var Object = checker.Object[RCU]{
	Name: "RCU", Size: checker.AtLeast(1),
	Ops: []checker.Op[RCU]{
		readLock:    checker.Do1("ReadLock", RCU.ReadLock, checker.Caller),
		readUnlock:  checker.Do1("ReadUnlock", RCU.ReadUnlock, checker.Caller).Releases(),
		synchronize: checker.Do("Synchronize", RCU.Synchronize),
	},
	Condition: rule.Keeping((*gracePeriods).spanned), Overdue: overdue,
	Scenarios: checker.Scenarios{Generate: generate, Sequential: sequential, Valid: sections.Valid},
}

// Bind grades the solution that newRCU makes.
func Bind[R RCU](newRCU func(n int) R) families.Family {
	return families.Family{
		Target: Object.Bind(func(n int) RCU { return newRCU(n) }), Baseline: Object.Bind(func(int) RCU { return new(baseline) }),
		BaselineName: "sync.RWMutex", Workloads: []workload.Workload{{Name: "readers", Begin: workload.Each(reader)}},
	}
}
