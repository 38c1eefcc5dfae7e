// Package snapshot is the family of atomic snapshots.
package snapshot

import (
	"fmt"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/families"
)

// Snapshot has one slot, at first 0, for each of the threads with the ids 0 to n-1.
type Snapshot interface {
	Update(id, v int)
	Scan(id int) []int
}

const (
	update history.Method = iota
	scan
)

// Object describes a snapshot.
var Object = checker.Object[Snapshot]{
	Name: "snapshot", Size: checker.AtLeast(1), Model: func(n int) Snapshot { return &model{make([]int, n)} },
	Ops: []checker.Op[Snapshot]{
		update: checker.Do2("Update", Snapshot.Update, checker.Caller, checker.Item),
		scan:   checker.Ask1("Scan", Snapshot.Scan, checker.Caller).Reads(),
	},
	Scenarios: checker.Scenarios{Generate: generate, Sequential: sequential},
}

// Bind grades the solution that newSnapshot makes.
func Bind[S Snapshot](newSnapshot func(n int) S) families.Family {
	return families.Family{Target: Object.Bind(func(n int) Snapshot { return newSnapshot(n) }), Workloads: workloads()}
}

type model struct{ slots []int }

func (m *model) Update(id, v int) { m.slots[id] = v }
func (m *model) Scan(int) []int   { return m.slots }
func (m *model) Describe() string { return fmt.Sprint("held ", m.slots) }
