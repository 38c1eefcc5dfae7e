// Package locktwo has one thread come alone.
package locktwo

// Step is one step of a schedule.
type Step struct {
	Thread int
	Do     string
}

// New returns the schedule.
func New() []Step {
	return []Step{
		{0, "Lock(0)"}, {0, "Store"},
		{0, "Load"}, // nobody else will become the victim
	}
}
