package spec

import (
	"cmp"
	"slices"

	"lockstep/checker/history"
)

// SolveQueue orders a queue's calls without backtracking. A search would have to guess the order
// of overlapping Enqueues long before the Dequeues show it, and [Propose] is too slow where thousands
// of calls overlap.
//
// It places each Dequeue as soon as it fits, and each Enqueue as late as it may: when time runs
// out for it or its Dequeue, or for an item that must leave after it. If the items are distinct
// and no Dequeue is pending, getting stuck proves that there is no order.
func SolveQueue(calls []history.Call) ([]int, history.Verdict) {
	f := fifo{calls: calls, put: map[int]int{}, taken: map[int]int{}}
	stuck := history.Violated
	for i, c := range calls {
		if _, again := f.put[c.Args[0]]; c.Method == Enqueue && again {
			return nil, history.Undecided
		}
		switch {
		case c.Method == Enqueue:
			f.put[c.Args[0]] = i
		case c.Pending():
			stuck = history.Undecided
			continue
		case c.Result.OK:
			f.taken[c.Result.Value] = i
		}
		f.left = append(f.left, i)
	}
	slices.SortFunc(f.left, func(a, b int) int { return cmp.Compare(calls[a].End, calls[b].End) })

	var order []int
	for len(f.left) > 0 && !calls[f.left[0]].Pending() {
		at := f.next()
		if at < 0 {
			return nil, stuck
		}
		order = append(order, f.left[at])
		f.items, _, _ = applyQueue(f.items, calls[f.left[at]].Op)
		f.left = slices.Delete(f.left, at, at+1)
	}
	return order, history.Holds
}

type fifo struct {
	calls      []history.Call
	put, taken map[int]int // calls by item
	left       []int       // calls still to be placed, by their ends
	items      history.State
}

// next gives the place in left of the call to place next, or -1.
func (f *fifo) next() int {
	urgent := f.calls[f.left[0]]
	ready := func(i int) bool { return f.calls[i].Start < urgent.End }
	if at := slices.IndexFunc(f.left, func(i int) bool { return ready(i) && f.fits(f.calls[i]) }); at >= 0 {
		return at
	}
	item := urgent.Args[0]
	if urgent.Method == Dequeue {
		item = urgent.Result.Value
		if _, ok := f.put[item]; !ok || !urgent.Result.OK || len(f.items) > 0 {
			return -1
		}
	}
	best, leavesBy := slices.Index(f.left, f.put[item]), f.removal(item).Start
	for at, i := range f.left {
		if c := f.calls[i]; c.Method == Enqueue && ready(i) && f.removal(c.Args[0]).End < leavesBy {
			best, leavesBy = at, f.removal(c.Args[0]).End
		}
	}
	if best < 0 || !ready(f.left[best]) {
		return -1
	}
	return best
}

// fits reports whether c is a Dequeue that would be right now.
func (f *fifo) fits(c history.Call) bool {
	if c.Method != Dequeue || c.Result.OK != (len(f.items) > 0) {
		return false
	}
	return !c.Result.OK || c.Result.Value == f.items[0]
}

// removal is the Dequeue that returned item, or one that never happens.
func (f *fifo) removal(item int) history.Call {
	if i, ok := f.taken[item]; ok {
		return f.calls[i]
	}
	return history.Call{Start: history.Never, End: history.Never}
}
