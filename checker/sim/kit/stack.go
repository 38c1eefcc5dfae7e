package kit

// Stack is the twin of the kit's Stack.
type Stack[T any] struct{ slot slot[[]T] }

func (s *Stack[T]) Push(item T) { put(&s.slot, "Push", item) }

func (s *Stack[T]) Pop() (item T, ok bool) {
	return take(&s.slot, "Pop", func(items []T) (T, []T) { return items[len(items)-1], items[:len(items)-1] },
		"A kit.Stack has two poppers, but threads %d, %d and %d all pop from this one. Give each pair of threads a stack of its own.")
}
