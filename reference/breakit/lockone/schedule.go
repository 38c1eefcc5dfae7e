// Package lockone has both threads raise their flags before either looks.
package lockone

// Step is one step of a schedule.
type Step struct {
	Thread int
	Do     string
}

// New returns the schedule.
func New() []Step {
	return []Step{
		{0, "Lock(0)"}, {0, "Store"},
		{1, "Lock(1)"}, {1, "Store"},
		{0, "Load"}, {1, "Load"}, // each sees the other's flag
	}
}
