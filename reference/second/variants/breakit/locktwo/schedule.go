// Package locktwo has both threads come, and the first never come back.
package locktwo

// Step is one step of a schedule.
type Step struct {
	Thread int
	Do     string
}

func New() []Step {
	return []Step{
		{Thread: 0, Do: "Lock(0)"},
		{Thread: 1, Do: "Lock(1)"},
		{Thread: 0, Do: "Store"},
		{Thread: 1, Do: "Store"},
		{Thread: 0, Do: "Load"},
		{Thread: 0, Do: "Unlock(0)"},
	}
}
