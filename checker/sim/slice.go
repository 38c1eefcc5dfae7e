package sim

import "lockstep/checker/sched"

// Slice is the first operand of append.
type Slice[S ~[]E, E any] struct {
	s    S
	name string
}

// SliceOf prepares to append to s. A new array will go by name.
func SliceOf[S ~[]E, E any](s S, name string) Slice[S, E] { return Slice[S, E]{s, name} }

// Append is append(s, values...). The result always lies on the heap, so its growth does not
// depend on the compiler's optimisations.
func (s Slice[S, E]) Append(values ...E) S {
	longer := append(s.s, values...) //nolint:gocritic // s keeps the old length
	if len(longer) > cap(s.s) {
		ReadAll(s.s)
		return sched.MadeSlice(longer, s.name)
	}
	sched.Elements(longer[len(s.s):], true)
	return longer
}

// AppendSlice is Append for values that others may share.
func (s Slice[S, E]) AppendSlice(values []E) S { return s.Append(ReadAll(values)...) }

// Copy stands in for copy.
func Copy[E any](to, from []E) int {
	n := min(len(to), len(from))
	copy(to, ReadAll(from[:n]))
	sched.Elements(to[:n], true)
	return n
}

// Clear stands in for clear on a slice.
func Clear[E any](s []E) {
	clear(s)
	sched.Elements(s, true)
}

// ReadAll reports a read of every element of s, and returns s.
func ReadAll[S ~[]E, E any](s S) S { return sched.Elements(s, false) }

// ReadFirst is ReadAll for a conversion to an array of length n.
func ReadFirst[S ~[]E, E any](s S, n int) S {
	ReadAll(s[:min(n, len(s))])
	return s
}

// Bytes lets append and copy take their elements from a string.
func Bytes[S ~string | ~[]byte](s S) []byte { return []byte(s) }
