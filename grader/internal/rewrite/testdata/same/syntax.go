package same

import (
	"errors"
	"iter"
	"unsafe"
)

func (Cases) LabelsAndGoto() string {
	n := &node{items: []int{1, 2, 3}}
	var seen []int
	goto start
skipped:
	n.key = n.bump()
start:
	for _, v := range n.items[n.key%2 : n.bump()%2+2] {
		switch {
		case v == 1:
			continue start
		case n.key < 2:
			goto skipped
		case n.key < 5:
			goto start
		}
		seen = append(seen, v)
		break start
	}
outer:
	switch n.key + n.bump() {
	default:
		for {
			break outer
		}
	}
	goto end
	n.key = n.bump()
end:
	return list(seen, n.key)
}

func (Cases) TerminatingStatements() string {
	n := &node{}
	a := func() int {
		if v := n.bump(); v > 0 {
			return v
		} else {
			panic(n.key + n.bump())
		}
	}
	b := func() int {
	again:
		if n.bump() > 3 {
			return n.key
		}
		goto again
	}
	c := func() int {
		switch n.key {
		case 4:
			fallthrough
		default:
			return n.key + n.bump()
		}
	}
	d := func() int {
		for n.key = 0; ; n.key++ {
			if n.key == 3 {
				return 3
			}
		}
	}
	return list(a(), b(), c(), d())
}

func (Cases) EachTurnHasItsOwnVariables() string {
	var closures []func() int
	var pointers []*int
	for i := 0; i < 3; i++ {
		closures = append(closures, func() int { i += 10; return i })
	}
	for i, v := range []int{4, 5} {
		i := i
		pointers = append(pointers, &i, &v)
	}
	return list(closures[0](), closures[2](), closures[0](), *pointers[0], *pointers[1], *pointers[3])
}

func (Cases) Ranges() string {
	n := &node{items: []int{1, 2, 3}, fixed: [3]int{1, 2, 3}}
	var seen []any
	for _, v := range n.items {
		n.items = append(n.items[:2], 7, 8)
		seen = append(seen, v)
	}
	for _, v := range n.fixed {
		n.fixed[2]++
		seen = append(seen, v)
	}
	for _, v := range &n.fixed {
		n.fixed[2]++
		seen = append(seen, v)
	}
	for i := range n.next.fixed { // of a nil node
		seen = append(seen, i)
	}
	for n.key, n.fixed[n.key] = range []int{5, 6, 7} {
	}
	var small uint8
	var letter rune
	for small = range 3 {
	}
	for _, letter = range "aé" {
	}
	for range 2 {
		seen = append(seen, len(n.next.fixed))
	}
	return list(seen, n.key, n.fixed, small, letter)
}

func upTo(n int) iter.Seq2[int, *node] {
	return func(yield func(int, *node) bool) {
		for i := 0; i < n && yield(i, &node{key: i}); i++ {
		}
	}
}

func (Cases) RangeOverFunctions() (result string) {
	next, stop := iter.Pull2(upTo(2))
	defer stop()
	_, pulled, _ := next()
rows:
	for i := range upTo(4) {
		for j, n := range upTo(4) {
			defer func() { result += list(i, n.key) }()
			if j == 1 {
				continue rows
			} else if i == 2 {
				return list(pulled.key)
			}
		}
	}
	return "not reached"
}

func (Cases) Recover() (result string) {
	n := &node{}
	try := func(f func()) (err error) {
		defer func() {
			if n.key == n.bump() && recover() != nil {
				err = errors.New("recovered")
			}
		}()
		f()
		return nil
	}
	defer func() { result += list(n.key, recover()) }()
	defer recover()
	result = list(try(func() { _ = n.items[n.key] }), try(func() { n.table[1] = 1 }), try(func() {}))
	panic("last")
}

type flag bool

func (Cases) UntypedOperands() string {
	type holder struct {
		flag  flag
		wide  uint64
		small float32
		any   any
		ch    chan int
	}
	n, h := &node{key: 40, table: map[int]int{}}, &holder{ch: make(chan int, 2)}
	h.wide = 1 << n.bump()
	h.small = 1
	h.flag = n.key == n.bump() && n.key > 0
	first := h.flag
	h.flag, n.key = h.flag && n.key == n.bump(), n.bump()
	h.any, h.flag = n.table[n.bump()]
	h.ch <- 1
	h.ch <- 2
	n.key, h.flag = <-h.ch
	var v, ok flag
	_, v = <-h.ch
	n.key, ok = any(n.bump()).(int)
	h.any = nil
	return list(h.wide, h.small, first, h.flag, h.any, v, ok)
}

func (Cases) ShadowedNames() string {
	type bool int
	node, true, nil, len, _ls1, sched, sim := &node{}, 0, 1, 2, 3, 4, 5
	panic := func() int { return node.bump() }
	for node.key == panic() && node.key < 3 {
		true++
	}
	append := func(v int) bool { return bool(v) }
	return list(true, nil, len, _ls1, sched, sim, append(node.key))
}

func (Cases) TypeSwitches() string {
	n := &node{}
	var seen []any
	for _, value := range []any{1, n, nil, "s"} {
	inner:
		switch k := n.bump(); v := (value).(type) {
		case int:
			p := &v
			*p += k
			seen = append(seen, v)
		case *node:
			v.key = 10
			break inner
		case nil, string:
			seen = append(seen, v, k)
		}
		switch value.(type) {
		}
	}
	return list(seen...)
}

func (Cases) Literals() string {
	type point struct{ x, y int }
	type points []*point
	type pointer *point
	const last = 2
	n := &node{key: 1}
	a := []*point{{1, n.key}, nil, {y: 2}}
	b := map[point][]int{{1, 2}: {n.key}}
	c := [...][]int{last: {1}}
	d := points{{3, 4}}
	e := map[*point]map[string]int{{}: {"a": 1}}
	f := []pointer{{5, 6}}
	g := &[]int{7}
	h := &(point{8, 9})
	i := new(n.key + 1)
	if (point{1, 2}) == (point{n.key, 2}) {
		*i++
	}
	for _, v := range []struct{ *point }{{h}} {
		v.x++
	}
	return list(*a[0], b, c, *d[0], len(e), *f[0], *g, *h, *i)
}

func (Cases) SlicesAndStrings() string {
	type bytes []byte
	n := &node{}
	b := append(bytes(nil), "ab"...)
	b = append(b, []byte("cd")...)
	b = append(b, nil...)
	b = append(b)
	copied := copy(b[1:], "xy")
	copy(b[1:], b)
	within := make([]any, 1, 4)
	first, second := append(within, 1, nil), append(within, n.key)
	view := n.fixed[:2:3]
	view = append(view, 5)
	array := [2]byte(b)
	return list(string(b), copied, first, second, n.fixed, array, []rune("é"), string(b)[n.key], cap(view))
}

func (Cases) UnsafeCasts() string {
	n := &node{key: 3, fixed: [3]int{1, 2, 3}}
	*(*int)(unsafe.Pointer(n)) += 1
	third := (*int)(unsafe.Add(unsafe.Pointer(&n.fixed), 2*unsafe.Sizeof(n.next.key)))
	var sized [unsafe.Sizeof(n.next.fixed) / unsafe.Sizeof(0)]int
	return list(n.key, *third, len(sized), unsafe.Offsetof(n.next.next), unsafe.Slice(&n.fixed[0], n.key-2))
}

func (Cases) Layout() string {
	n := &node{key: 8, next: &node{key: 2}, items: []int{1}}
	text := `a
b`
	quotient := n.
		key / /* no line comment may come of this */
		n.next.
			bump()
	return list(text,
		quotient, // a comment
		-n.key - -n.key, ^n.key&^1,
	)
}
