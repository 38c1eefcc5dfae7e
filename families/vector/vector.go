// Package vector is the family of arrays that grow at their end.
package vector

import (
	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/families"
	"lockstep/hardware/cost"
	"lockstep/hardware/workload"
)

// Vector is graded with items of type int. Get and Set report whether the index is in range.
type Vector interface {
	Push(item int) (index int)
	Get(index int) (item int, ok bool)
	Set(index, item int) bool
	Len() int
}

const (
	push history.Method = iota
	get
	set
	length
)

var (
	index = checker.Amount(-1, 1<<20)

	cheapCalls = cost.Measure{
		Name: "cheap calls", Bound: 50, Of: cost.Words, Rounds: 3000, Title: "calls grow dearer with the length",
		Advice: "The vector had thousands of items. A call should go straight to its slot, and an array that is full should " +
			"be followed by one of a multiple of its size, so that copying is rare.",
	}
)

// Bind grades the solution that newVector makes.
func Bind[V Vector](newVector func(capacity int) V) families.Family {
	object := checker.Object[Vector]{
		Name: "vector", Size: checker.AtLeast(1), Model: func(int) Vector { return new(model) }, Limits: checker.Limits{Items: 70_000},
		Effort: 2, // a migration must stand still while the next one ends
		Ops: []checker.Op[Vector]{
			push:   checker.Ask1("Push", Vector.Push, checker.Item),
			get:    checker.Try1("Get", Vector.Get, index).Reads(),
			set:    checker.Ask2("Set", Vector.Set, index, checker.Item).ReadsIfFalse(),
			length: checker.Ask("Len", Vector.Len).Reads(),
		},
	}
	solution := func(capacity int) Vector { return newVector(capacity) }
	scripts := scenarios{gen.BrinksOf(object.Bind(solution), 1, gen.Call(0, push, 1))}
	object.Scenarios = checker.Scenarios{Generate: scripts.generate, Sequential: sequential}
	object.Searches = []checker.Search{scripts.oversleeping()}
	return families.Family{
		Target: object.Bind(solution), Workloads: []workload.Workload{updating(1024)},
		Promises: []checker.Promise{cost.Local(pairs()), cheapCalls.Under(growing)},
	}
}

type model struct{ items []int }

func (m *model) Len() int         { return len(m.items) }
func (m *model) Describe() string { return history.Held(m.items, "[", "]") }

func (m *model) Push(item int) int {
	m.items = append(m.items, item)
	return len(m.items) - 1
}

func (m *model) Get(index int) (item int, ok bool) {
	if ok = 0 <= index && index < len(m.items); ok {
		item = m.items[index]
	}
	return item, ok
}

func (m *model) Set(index, item int) (ok bool) {
	if _, ok = m.Get(index); ok {
		m.items[index] = item
	}
	return ok
}
