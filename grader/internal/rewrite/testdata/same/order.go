// Package same holds programs that are free of races, and whose result no schedule can change.
package same

import "fmt"

type Cases struct{}

func list(values ...any) string { return fmt.Sprint(values) }

type node struct {
	key   int
	next  *node
	items []int
	table map[int]int
	fixed [3]int
}

func (n *node) bump() int { n.key++; return n.key }

func (n node) get() int { return n.key }

func (Cases) ReadsComeAfterCalls() string {
	n := &node{key: 1}
	pair := func() (int, int) { return n.key, n.bump() }
	a, b := pair()
	sum := n.key + n.bump()
	literal := []int{n.key, n.bump(), n.key}
	var c, d = n.key, n.bump()
	return list(a, b, sum, literal, c, d, node{key: n.key, items: []int{n.bump()}}.key)
}

func (Cases) TargetIsLocatedAfterCalls() string {
	first, second := &node{}, &node{}
	p := first
	move := func() int { p = second; return 7 }
	p.key = move()
	p = first
	p.key += move()
	i, s := 0, []int{0, 0, 0}
	next := func() int { i++; return 10 * i }
	s[i] = next()
	s[i] += next()
	return list(first.key, second.key, s)
}

func (Cases) OpAssignSeesWhatTheCallWrote() string {
	n := &node{key: 1, table: map[int]int{}}
	n.key += n.bump()
	n.key *= n.bump() + n.key
	n.table[n.key] += n.bump()
	return list(n.key, n.table)
}

func (Cases) EventsKeepTheirPlace() string {
	n := &node{items: []int{1, 2}, table: map[int]int{0: 1}}
	grow := func() int { n.items = append(n.items, 9); n.table[0]++; n.key++; return 0 }
	id := func(v int) int { return v }
	a := len(n.items) + grow()
	b, c := n.items[1:], grow()
	d := id(n.key) + grow() + n.key
	e, f := n.key > 2 && n.key < 4, grow()
	g := n.table[0] + grow()
	h := min(n.key, 100) + grow()
	return list(a, b, c, d, e, f, g, h)
}

func (Cases) HeadersKeepTheirOrder() string {
	n := &node{}
	var seen []any
	if v := n.key + n.bump(); n.key == n.bump() {
		seen = append(seen, v)
	} else if n.key < n.bump() {
		seen = append(seen, "early")
	}
	for i := n.key + n.bump(); n.key == n.bump() && i < 12; i = n.key + n.bump() {
		seen = append(seen, i)
	}
	switch w := n.bump(); n.key - n.bump() {
	case 0:
		seen = append(seen, w)
	}
	switch {
	case n.key != n.bump():
	case n.key == n.bump():
		seen = append(seen, "late")
	}
	for i := range n.key - n.bump() + 2 {
		seen = append(seen, i)
	}
	return list(seen...)
}

func (Cases) ShortCircuits() string {
	var n *node
	m := &node{}
	a := n != nil && n.key == n.bump()
	b := n == nil || n.next.key == m.bump()
	c := m.key == 0 && m.key == m.bump() || m.bump() > 0
	return list(a, b, c, m.key)
}

func (Cases) TupleAssignment() string {
	a, b := &node{key: 1}, &node{key: 2}
	p := a
	p, p.key = b, 5
	a.key, b.key = b.key, a.key
	s := []int{0, 1, 2}
	i := &s[0]
	*i, s[*i] = 2, 9
	s[0], s[0] = 3, 4
	two := func() (int, *node) { p = a; return 8, b }
	p.key, p.next = two()
	return list(a.key, b.key, s, a.next == b)
}

func (Cases) CallComesBeforeThePanic() (result string) {
	var n *node
	called := false
	defer func() { result = list(called, recover()) }()
	n.key = func() int { called = true; return 1 }()
	return "not reached"
}

func (Cases) DeferEvaluatesAtOnce() (result string) {
	n := &node{key: 1, table: map[int]int{1: 1, 2: 2}, items: []int{0, 0}}
	defer func() { result += list(n.table, n.items) }()
	defer func(a, b int) { result += list(a, b) }(n.key, n.bump())
	defer delete(n.table, n.key)
	defer copy(n.items, []int{n.key})
	defer clear(n.items[1:])
	get := n.get
	n.key, n.items[1] = 1, 5
	return list(get(), len(n.table))
}

func (Cases) ResultsAsArguments() string {
	n := &node{table: map[int]int{1: 1}}
	two := func() (int, int) { return n.bump(), n.bump() }
	add := func(a, b int) int { return a + b }
	parts := func() ([]int, int) { return []int{1}, 2 }
	entry := func() (map[int]int, int) { return n.table, 1 }
	delete(entry())
	return list(n.key+add(two()), n.key+add((two())), append(parts()), max(two()), n.table)
}
