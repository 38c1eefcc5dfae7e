package history

import "unsafe"

// List is a sequence of numbers, in two words where a slice takes three. Lists with the same
// numbers are equal, and the zero value is empty.
type List struct{ bytes string }

const intBytes = int(unsafe.Sizeof(0))

// ListOf makes a list that shares the memory of numbers, which must not change while it is in use.
func ListOf(numbers []int) List {
	return List{unsafe.String((*byte)(unsafe.Pointer(unsafe.SliceData(numbers))), len(numbers)*intBytes)}
}

// Ints gives the numbers, which the caller must not change.
func (l List) Ints() []int {
	if l.bytes == "" {
		return nil
	}
	return unsafe.Slice((*int)(unsafe.Pointer(unsafe.StringData(l.bytes))), len(l.bytes)/intBytes)
}
