// Package exercise describes an exercise as plain data: its family, the primitives that it
// allows, its promises and its points. No engine ever looks at an exercise's name.
package exercise

import (
	"path"
	"slices"
)

// FlawedFolder is the folder of a starter that holds the code to break, if there is any.
const FlawedFolder = "flawed"

// Exercise is one task of the catalogue.
type Exercise struct {
	ID       string    `json:"id"` // "<assignment>/<exercise>", also its folder in a submission
	Title    string    `json:"title"`
	Family   string    `json:"family"` // a package under families
	Allows   Allowed   `json:"allows"`
	Bounds   Bounds    `json:"bounds"`
	Promises []Promise `json:"promises"`
	// WantsSchedule says that the code is given, and a solution is a schedule that breaks it.
	WantsSchedule bool `json:"wants_schedule,omitempty"`
	// Points, if nil, is 2 for sequential, and for safety what the promises leave of 10.
	Points *Points `json:"points,omitempty"`
	// Own holds whatever a course has of its own among the exercise's definition, starter and family.
	Own Files `json:"-"`

	set *setting // nil unless it is under a course's terms
}

// Bounds narrows what a family may ask of a solution. The zero value narrows nothing.
type Bounds struct {
	Threads int `json:"threads,omitempty"` // the only number of threads that the algorithm supports
	// AnyOrder lets a container hand out any of its items, as a pool does.
	AnyOrder bool `json:"any_order,omitempty"`
	// Quiescent asks for quiescent consistency in place of linearizability.
	Quiescent bool `json:"quiescent,omitempty"`
	// Antitokens gives a network the method Antitraverse.
	Antitokens bool `json:"antitokens,omitempty"`
	// FixedArray gives a work deque at most its capacity of pushes after each pop that fails.
	FixedArray bool `json:"fixed_array,omitempty"`
	// StealMayFail lets a work deque's Steal fail whenever it overlaps another removal.
	StealMayFail bool `json:"steal_may_fail,omitempty"`
	// HalfFull says that the keys present and the threads never exceed half of a set's capacity.
	HalfFull bool `json:"half_full,omitempty"`
	// Towers says that a set links each key on several levels, so that an update can be met half done.
	Towers bool `json:"towers,omitempty"`
	// Strength is what a register promises of a read that overlaps a write. None means atomic.
	Strength Strength `json:"strength,omitempty"`
	// Values is how many values a register holds, from 0 up. None means every int.
	Values int `json:"values,omitempty"`
	// ManyWriters lets every thread both read and write a register or a record.
	ManyWriters bool `json:"many_writers,omitempty"`
	// Reentrant lets the holder of a mutex lock it again.
	Reentrant bool `json:"reentrant,omitempty"`
}

// Strength names one of Lamport's conditions for a register.
type Strength string

// The strengths below atomic. Both are defined for one writer only.
const (
	Safe    Strength = "safe"
	Regular Strength = "regular"
)

// Assignment is the name of the assignment that e belongs to.
func (e Exercise) Assignment() string { return path.Dir(e.ID) }

// Package is the name that a solution's package must have.
func (e Exercise) Package() string { return path.Base(e.ID) }

// Checks lists the checks that e needs, in the order of a report.
func (e Exercise) Checks() []Check {
	if e.WantsSchedule {
		return []Check{Build, Rules, Schedules}
	}
	return slices.DeleteFunc(AllChecks(), func(c Check) bool {
		return c.JudgesPromises() && len(e.PromisesOf(c)) == 0
	})
}

// PromisesOf lists the promises that one check judges.
func (e Exercise) PromisesOf(c Check) []Promise {
	return slices.DeleteFunc(slices.Clone(e.Promises), func(p Promise) bool { return p.Check != c })
}
