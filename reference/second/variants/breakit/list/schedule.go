// Package list adds a key behind a node that is being removed, and leaves the last step to the grader.
package list

// Step is one step of a schedule.
type Step struct {
	Thread int
	Do     string
}

type Schedule []Step

func (s Schedule) then(thread int, actions ...string) Schedule {
	for _, action := range actions {
		s = append(s, Step{thread, action})
	}
	return s
}

func New() Schedule {
	return Schedule{}.
		then(1, "Add(15)", "Load", "Load", "Store").
		then(0, "Remove(10)", "Load", "Load", "CompareAndSwap")
}
