package stress

import "sync/atomic"

// clock is logical time. The race detector does not see it: if it did, every call would seem to
// happen before each later one, and most races would be hidden.
type clock struct{ time atomic.Int64 }

func (c *clock) advance() int {
	hideSynchronization()
	defer showSynchronization()
	return int(c.time.Add(1))
}

func (c *clock) now() int {
	hideSynchronization()
	defer showSynchronization()
	return int(c.time.Load())
}
