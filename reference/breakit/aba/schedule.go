// Package aba brings the top node back with another node beneath it.
package aba

// Step is one step of a schedule.
type Step struct {
	Thread int
	Do     string
}

// New returns the schedule.
func New() []Step {
	return []Step{
		{0, "Pop()"}, {0, "Load"}, {0, "Load"}, // sees 30 on 20
		{1, "Pop()"}, {1, "Load"}, {1, "Load"}, {1, "CompareAndSwap"}, {1, "CompareAndSwap"}, // the node of 30 is spare
		{1, "Pop()"}, {1, "Load"}, {1, "Load"}, {1, "CompareAndSwap"}, {1, "CompareAndSwap"}, // takes 20
		{1, "Push(40)"}, {1, "Load"}, {1, "CompareAndSwap"}, {1, "Load"}, {1, "Store"}, {1, "CompareAndSwap"},
		{0, "CompareAndSwap"}, // puts 20 back on top
	}
}
