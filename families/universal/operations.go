package universal

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lockstep/checker/history"
)

// kind is a sequential object that a construction is tried on. A scenario keeps to one.
type kind int

const (
	counter kind = iota
	queue
	stack
	set
	register
	kinds
)

// model is an object of any kind.
type model struct {
	kind  kind  // of the latest operation
	value int   // of a counter or a register
	items []int // of the others
}

func (m *model) Apply(_, op int) int {
	m.kind = operations[op].kind
	return operations[op].apply(m)
}

func (m *model) Describe() string {
	switch {
	case m.kind == counter && m.value == 0: // no operation has shown its kind
		return "was new"
	case m.kind == counter || m.kind == register:
		return fmt.Sprint("held ", m.value)
	default:
		return history.Held(m.items, "[", "]")
	}
}

// operation is a method with its arguments. A solution knows it by its place in operations.
type operation struct {
	kind  kind
	text  string
	apply func(*model) int
	show  func(result int) string
}

const (
	empty     = -1   // the result of taking from an empty container
	mostItems = 1000 // that a scenario puts into a queue or a stack
	keys      = 3    // of a set, and values of a register; so few that calls meet
)

// operations has nothing at 0, which is a sentinel's. methods lists each kind's, and for each method
// its operations. The last method of a kind exposes the state.
var operations, methods = listOperations()

func listOperations() (all []operation, methods [kinds][][]int) {
	all = make([]operation, 1)
	add := func(k kind, format string, count int, show func(int) string, apply func(m *model, arg int) int) {
		var ops []int
		for arg := range count {
			ops = append(ops, len(all))
			text := strings.NewReplacer("item", strconv.Itoa(arg+1), "key", strconv.Itoa(arg%keys), "old", strconv.Itoa(arg/keys)).Replace(format)
			all = append(all, operation{k, text, func(m *model) int { return apply(m, arg) }, show})
		}
		methods[k] = append(methods[k], ops)
	}
	truth := func(n int) string { return strconv.FormatBool(n != 0) }
	put := func(m *model, item int) int { m.items = append(m.items, item+1); return 0 }
	add(counter, "Next()", 1, strconv.Itoa, func(m *model, _ int) int { m.value++; return m.value - 1 })
	add(queue, "Enqueue(item)", mostItems, nothing, put)
	add(queue, "Dequeue()", 1, itemOrEmpty, func(m *model, _ int) int { return m.remove(0) })
	add(stack, "Push(item)", mostItems, nothing, put)
	add(stack, "Pop()", 1, itemOrEmpty, func(m *model, _ int) int { return m.remove(len(m.items) - 1) })
	add(set, "Add(key)", keys, truth, (*model).insert)
	add(set, "Contains(key)", keys, truth, func(m *model, key int) int { return asInt(slices.Contains(m.items, key)) })
	add(set, "Remove(key)", keys, truth, func(m *model, key int) int { return asInt(m.remove(slices.Index(m.items, key)) != empty) })
	add(register, "Write(key)", keys, nothing, func(m *model, v int) int { m.value = v; return 0 })
	add(register, "CAS(old, key)", keys*keys, truth, func(m *model, pair int) int { return m.swap(pair/keys, pair%keys) })
	add(register, "Read()", 1, strconv.Itoa, func(m *model, _ int) int { return m.value })
	return all, methods
}

func (m *model) remove(at int) int {
	if at < 0 || at >= len(m.items) {
		return empty
	}
	item := m.items[at]
	m.items = slices.Delete(m.items, at, at+1)
	return item
}

func (m *model) insert(key int) int {
	at, present := slices.BinarySearch(m.items, key)
	if !present {
		m.items = slices.Insert(m.items, at, key)
	}
	return asInt(!present)
}

func (m *model) swap(old, to int) int {
	if m.value != old {
		return 0
	}
	m.value = to
	return 1
}

func asInt(b bool) int {
	if b {
		return 1
	}
	return 0
}

// nothing shows the result of a method that has none only if it is wrong, such as another call's.
func nothing(n int) string {
	if n == 0 {
		return ""
	}
	return strconv.Itoa(n)
}

func itemOrEmpty(n int) string {
	if n == empty {
		return "empty"
	}
	return strconv.Itoa(n)
}
