package history

import "unsafe"

// List is a sequence of numbers, in two words where a slice takes three. Lists with the same
// numbers are equal, and the zero value is empty.
type List struct{ bytes string }

// ListOf makes a list that shares the memory of rows, which must not change while it is in use. A row
// is an int, or a struct of nothing but ints.
func ListOf[Row any](rows []Row) List {
	first := unsafe.SliceData(rows)
	return List{unsafe.String((*byte)(unsafe.Pointer(first)), len(rows)*int(unsafe.Sizeof(*first)))}
}

// Rows undoes [ListOf]. The caller must not change them.
func Rows[Row any](l List) []Row {
	if l.bytes == "" {
		return nil
	}
	first := (*Row)(unsafe.Pointer(unsafe.StringData(l.bytes)))
	return unsafe.Slice(first, len(l.bytes)/int(unsafe.Sizeof(*first)))
}

// Ints gives the numbers, which the caller must not change.
func (l List) Ints() []int { return Rows[int](l) }
