// Package made holds programs that list the allocations they must report, with their names.
package made

import "sync"

type Cases struct{}

type lock struct {
	flag  []bool
	level [][]int
	next  *lock
	index map[int]int
}

func (Cases) KeyedFields() { // want: flag=2×bool, index=opaque, l=made.lock
	l := &lock{flag: make([]bool, 1, 2), index: map[int]int{}}
	_ = l
}

func (Cases) PositionalFields() { // want: flag=1×bool, next=made.lock
	_ = lock{[]bool{true}, nil, new(lock), nil}
}

func (Cases) Elements() { // want: =1×int, level=1×[]int, level=3×int
	var l lock
	l.level = [][]int{{1}}
	l.level[0] = make([]int, 3)
}

func (Cases) ElidedPointers() { // want: =made.lock, locks=1×*made.lock
	var locks = []*lock{{}}
	_ = locks
}

func (Cases) AppendReportsOnlyGrowth() { // want: s=1×int64, s=2×int64, s=4×int64
	var s []int64
	for i := range int64(4) {
		s = append(s, i)
	}
}

func (Cases) SharedLocalsOnly() { // want: mu=sync.Mutex, changed=int, done=opaque
	var mu sync.Mutex
	private, constant, changed, deferred := 0, 1, 2, 3
	done := make(chan func(), 1)
	mu.Lock()
	done <- func() { changed += constant }
	defer func() { deferred++ }()
	private++
}

func (Cases) Parameters() { // want: value=int
	func(value, other int) *int { return &value }(1, 2)
}
