package kit

import (
	"slices"
	"sync/atomic"
)

// Stack is a last-in, first-out stack for two poppers, and is empty at first. Any thread may push.
// Under `lockstep check` a third popper breaks the rules. Use inside New binds nobody.
// Each method is one atomic step, which orders memory as the types of sync/atomic do.
type Stack[T any] struct{ items atomic.Pointer[[]T] }

// Push puts an item on top.
func (s *Stack[T]) Push(item T) {
	update(&s.items, func(items []T) []T { return append(slices.Clip(items), item) })
}

// Pop removes the item on top; ok is false if there is none.
func (s *Stack[T]) Pop() (item T, ok bool) {
	items := update(&s.items, func(items []T) []T { return items[:max(len(items)-1, 0)] })
	if len(items) == 0 {
		return item, false
	}
	return items[len(items)-1], true
}
