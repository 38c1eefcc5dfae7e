// Package exercise describes an exercise as plain data: its family, the primitives that it
// allows, its promises and its points. No engine ever looks at an exercise's name.
package exercise

import (
	"encoding/json"
	"path"
	"slices"
)

// FlawedFolder is the folder of a starter that holds the code to break, if there is any.
const FlawedFolder = "flawed"

// Exercise is one task of the catalogue.
type Exercise struct {
	ID     string  `json:"id"` // "<assignment>/<exercise>", also its folder in a submission
	Title  string  `json:"title"`
	Family string  `json:"family"` // a package under families; none if it is graded by tests
	Allows Allowed `json:"allows"`
	// Imports are packages that a solution may use beyond the usual, if it is graded by tests.
	Imports []string `json:"imports,omitempty"`
	// Options is a JSON object that only the family reads, or empty. Its key is that of the first release.
	Options  json.RawMessage `json:"bounds"`
	Promises []Promise       `json:"promises"`
	// WantsSchedule says that a solution is an answer, right or wrong as a whole: a schedule that breaks
	// the code in the starter's [FlawedFolder], or without one, whatever its family asks for.
	WantsSchedule bool `json:"wants_schedule,omitempty"`
	// Points, if nil, is 2 for sequential, and for safety what the promises leave of 10.
	Points *Points `json:"points,omitempty"`
	// Limits are what the handout says that the checks go up to. They decide no grade.
	Limits Limits `json:"-"`
	// Own holds whatever a course has of its own among the exercise's definition, starter, family and tests.
	Own Files `json:"-"`

	set *setting // nil unless it is under a course's terms
}

// Assignment is the name of the assignment that e belongs to.
func (e Exercise) Assignment() string { return path.Dir(e.ID) }

// Package is the name that a solution's package must have.
func (e Exercise) Package() string { return path.Base(e.ID) }

// Checks lists the checks that e needs, in the order of a report.
func (e Exercise) Checks() []Check {
	if e.ByTests() {
		return []Check{Build, Rules, Tests}
	}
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
