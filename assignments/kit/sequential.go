package kit

// Sequential is an ordinary object that knows nothing of threads, such as a stack in a slice. It
// is what a universal construction starts from.
//
// It is deterministic: copies that are given the same operations give the same results. It is plain
// memory, which Apply writes and Clone reads, so an Apply that overlaps any other use of the same
// copy is a data race.
type Sequential[Op, Result any] interface {
	// Apply performs an operation, and changes the object in place. It never waits.
	Apply(op Op) Result
	// Clone returns a copy that shares no memory with the object.
	Clone() Sequential[Op, Result]
}
