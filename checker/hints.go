package checker

import "time"

// Hints are numbers that an implementation's source suggests, such as its constants. A bug that hides
// behind a number shows at that number or beside it. Both lists are sorted, without repeats. A hint may
// be negative or huge, so whoever tries one keeps to the object's limits.
type Hints struct {
	Numbers   []int
	Durations []time.Duration // all positive
}
