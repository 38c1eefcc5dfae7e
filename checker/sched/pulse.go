package sched

// Pulse changes as a run gets on: when a call ends, and when a slow one takes a step on shared memory.
// A local loop leaves it alone. Another goroutine may read it in a process that has one processor.
func Pulse() uint64 {
	if r := current; r != nil {
		return r.serial + uint64(r.lull.steps)
	}
	return 0
}
