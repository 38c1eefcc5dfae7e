package same

import (
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"
)

func (Cases) NeighboursDoNotRace() {
	var s struct {
		a, b  byte
		bytes [2]byte
		inner struct{ c, d int16 }
		flag  atomic.Bool
	}
	p, items := &s, make([]bool, 2)
	together(
		func() { s.a++; s.bytes[0]++; (*p).inner.c++; items[0] = true; p.flag.Store(true) },
		func() { p.b++; (p.bytes)[1]++; s.inner.d++; items[1] = true },
	)
}

func (Cases) LookingIsNotReading() {
	n := &node{items: []int{1}}
	self := func() *node { return n }
	together(func() { n.fixed[0], n.key, n.items[0] = 1, 1, 1 }, func() {
		_, _, _, _ = len(n.fixed), cap(self().fixed), unsafe.Sizeof(*n), &n.key
		_, _, _, _ = n.fixed[:], &n.fixed[0], &*n, n.bump
		for range n.fixed {
		}
		for i := range self().fixed {
			_ = &n.items[i*0]
		}
		for i, _ := range n.items {
			_ = n.items[i:]
		}
	})
}

func (Cases) OnlyTheElementsInvolved() {
	s := make([]int, 4)
	s[0] = 9
	together(func() { s[3] = 1 }, func() {
		_ = append(s[:1], 1, 2)
		_ = append(s[3:3:3], 1)
		_ = append(s[:3:3], 1)
		copy(s, []int{9, 2})
		copy(make([]int, 3), s)
		clear(s[1:3])
		_ = slices.Contains(s, 9)
		_ = slices.Equal(s, []int{0, 0, 0, 0})
		_ = slices.Delete(s[:3], 1, 2)
		for _, v := range s {
			if v == 9 {
				break
			}
		}
	})
}

func (Cases) AppendWithinCapacityReadsNothing() {
	s := make([]int, 1, 2)
	together(func() { s[0] = 1 }, func() { _ = append(s, 2) })
}

func (Cases) TheCallMakesTheAccessSafe() string {
	n := &node{table: map[int]int{}, items: []int{0}}
	var results []any
	after := func(use func(wait func() int)) {
		done := make(chan int)
		go func() { n.key++; n.table[0]++; n.items[0]++; done <- 1 }()
		use(func() int { return <-done })
	}
	self := func() *node { return n }
	after(func(wait func() int) { n.key = wait() })
	after(func(wait func() int) { n.key += wait() })
	after(func(wait func() int) { n.table[0] = wait() })
	after(func(wait func() int) { self().items[0] += wait() })
	after(func(wait func() int) { results = append(results, self().key+wait()) })
	after(func(wait func() int) { func() (int, int) { return n.key, wait() }() })
	after(func(wait func() int) { _ = append(n.items[:0], wait()) })
	after(func(wait func() int) {
		if true && n.key > wait() {
			results = append(results, n.key)
		}
	})
	after(func(wait func() int) {
		for n.key < wait() {
		}
	})
	return list(results...)
}

func (Cases) LoopVariablesAreNotShared() string {
	var group sync.WaitGroup
	var sum atomic.Int64
	for i := 0; i < 3; i++ {
		group.Go(func() { sum.Add(int64(i)) })
	}
	for _, v := range []int64{10, 20} {
		group.Go(func() { v++; sum.Add(v) })
	}
	group.Wait()
	return list(sum.Load())
}

func (Cases) NamedResultIsReadLast() (result int) {
	var group sync.WaitGroup
	defer group.Wait()
	group.Go(func() { result = 3 })
	return
}

func (Cases) ValueReceiverCopiesOnlyItsPart() {
	type outer struct {
		base
		other int
	}
	o := &outer{}
	together(func() { o.other++ }, func() { o.value() })
}

func (Cases) ReadersShare() {
	n := &node{table: map[int]int{1: 1}}
	read := func() {
		for k := range n.table {
			_, _ = n.table[k], *n
		}
	}
	together(read, read)
}
