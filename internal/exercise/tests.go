package exercise

import (
	"maps"
	"slices"
	"strings"
)

// TestData is the folder of an exercise that holds what its tests read.
const TestData = "testdata"

// ByTests reports whether e is graded by Go tests, each of which is one of its promises.
func (e Exercise) ByTests() bool {
	return slices.ContainsFunc(e.Promises, func(p Promise) bool { return p.Check == Tests })
}

// IsHidden reports whether a path within an exercise's folder is one that students must not get.
func IsHidden(name string) bool { return strings.Contains(strings.ToLower(name), "hidden") }

// Hides reports whether e keeps a file from students. The name is a path in the course's folder, or in a submission.
func (e Exercise) Hides(name string) bool {
	for _, folder := range []string{"assignments/" + e.ID + "/", e.ID + "/"} {
		if within, ok := strings.CutPrefix(name, folder); ok {
			return e.ByTests() && IsHidden(within)
		}
	}
	return false
}

// Public gives e as a student's copy has it.
func (e Exercise) Public() Exercise {
	e.Own = maps.Clone(e.Own)
	maps.DeleteFunc(e.Own, func(name string, _ []byte) bool { return e.Hides(name) })
	return e
}
