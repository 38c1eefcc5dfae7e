// Package set is the family of ordered sets: lists, skip lists and trees.
package set

import (
	"math"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/families"
	"lockstep/hardware/cost"
	"lockstep/hardware/workload"
)

// Set holds keys that lie strictly between math.MinInt and math.MaxInt.
type Set interface {
	Add(key int) bool
	Remove(key int) bool
	Contains(key int) bool
}

// Describe describes a set with such keys.
func Describe(key checker.Arg[int]) checker.Object[Set] {
	return checker.Object[Set]{Name: "set", Model: func(int) Set { return new(model) }, Ops: []checker.Op[Set]{
		gen.Add:      checker.Ask1("Add", Set.Add, key).ReadsIfFalse(),
		gen.Remove:   checker.Ask1("Remove", Set.Remove, key).ReadsIfFalse(),
		gen.Contains: checker.Ask1("Contains", Set.Contains, key).Reads(),
	}}
}

type options struct {
	Towers bool `json:"towers"` // each key is linked on several levels, so an update can be met half done
}

// Bind grades the solution that newSet makes.
func Bind[S Set](newSet func() S) families.Family {
	return families.With(func(o options) families.Family {
		object, scripts := Describe(checker.Between(math.MinInt+1, math.MaxInt-1)), gen.Keyed{Keys: keys, Edges: edges}
		object.Scenarios, object.Randomised = checker.Scenarios{Generate: scripts.Generate, Sequential: scripts.Sequential}, true
		if o.Towers { // every search comes down from the top of the head, so runs are long
			object.Searches, object.Effort = []checker.Search{gen.Interrupt(scripts.Staged)}, 2
		}
		return families.Family{
			Target: object.Bind(func(int) Set { return newSet() }), Baseline: object.Bind(func(int) Set { return new(baseline) }),
			BaselineName: "a locked slice",
			Promises:     []checker.Promise{progress.Parallel(pairs()), cost.Local(pairs())}, Workloads: Workloads(),
		}
	})
}

// WorkloadKeys is how many keys the workloads use.
const WorkloadKeys = 128

// Workloads are a mix that mostly reads, and one that mostly writes.
func Workloads() []workload.Workload {
	mix := workload.Mix{Name: "read-mostly", Add: gen.Add, Remove: gen.Remove, Contains: gen.Contains, Adds: 9, Removes: 1, Keys: WorkloadKeys}
	heavy := mix
	heavy.Name, heavy.Adds, heavy.Removes = "write-heavy", 45, 45
	return []workload.Workload{mix.Workload(), heavy.Workload()}
}

type model struct{ sorted []int }

func (m *model) Describe() string { return history.Held(m.sorted, "{", "}") }

func (m *model) Contains(key int) bool {
	_, present := slices.BinarySearch(m.sorted, key)
	return present
}

func (m *model) Add(key int) bool {
	at, present := slices.BinarySearch(m.sorted, key)
	if !present {
		m.sorted = slices.Insert(m.sorted, at, key)
	}
	return !present
}

func (m *model) Remove(key int) bool {
	at, present := slices.BinarySearch(m.sorted, key)
	if present {
		m.sorted = slices.Delete(m.sorted, at, at+1)
	}
	return present
}
