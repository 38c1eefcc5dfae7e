package kit

// Alloc returns a node that holds T's zero value, and that must be given to [Free] exactly once.
//
// Under the scheduler it is the node of that type that was freed last, if there is one. A use after
// Free, a second Free and a node that is never freed are then all findings.
func Alloc[T any]() *T { return new(T) }

// Free ends the life of a node from [Alloc]. Pointers to it may still be compared, but not followed.
// Freeing nil does nothing.
func Free[T any](node *T) {
	if node != nil {
		var zero T
		*node = zero // so that Go's race detector sees a use that could come later
	}
}
