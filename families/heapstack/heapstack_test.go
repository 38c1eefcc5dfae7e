package heapstack

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/sim/kit"
)

type node struct {
	item int
	next *node
}

// list is a stack for one thread, which ends a Pop in its own way.
type list struct {
	top  *node
	drop func(*node)
}

func (l *list) Push(_, item int) {
	n := kit.Alloc[node]()
	*n, l.top = node{item, l.top}, n
}

func (l *list) Pop(int) (int, bool) {
	n := l.top
	if n == nil {
		return 0, false
	}
	l.top = n.next
	defer l.drop(n)
	return n.item, true
}

func (l *list) Close() {
	for l.top != nil {
		l.Pop(0)
	}
}

func TestEachMisuseIsShown(t *testing.T) {
	for title, tc := range map[string]struct {
		drop   func(*node)
		blamed []string
	}{
		"use after free": {func(n *node) { kit.Free(n); sched.Read(&n.next) }, []string{"Free(node#1)", "reads node#1.next"}},
		"second free":    {func(n *node) { kit.Free(n); kit.Free(n) }, []string{"Free(node#1)", "Free(node#1)"}},
		"memory leak":    {func(*node) {}, []string{"Alloc() → node#1"}},
	} {
		result, err := checker.Sequential(Bind(func(int) *list { return &list{drop: tc.drop} }).Target, checker.Options{})
		require.NoError(t, err)
		f := result.Failure
		require.NotNil(t, f, title)
		assert.Equal(t, failure.Memory, f.Kind)
		assert.Equal(t, title, f.Title)
		var blamed []string
		for _, event := range f.Trace.Events {
			if event.Blamed {
				blamed = append(blamed, event.Text)
			}
		}
		assert.Equal(t, tc.blamed, blamed)
	}
}

// table keeps its items in memory that its constructor has made.
type table struct{ items []int }

func (s *table) Push(_, item int)    { s.items = append(s.items, item) }
func (s *table) Pop(int) (int, bool) { return 0, false }
func (s *table) Close()              {}

func TestItemsMustLieInTheHeap(t *testing.T) {
	family := Bind(func(int) *table { return new(table) })
	promise := family.Promises[len(family.Promises)-1]
	result, err := checker.Keeps(family.Target, promise, 0, checker.Options{})
	require.NoError(t, err)
	require.NotNil(t, result.Failure)
	assert.Equal(t, "items outside the heap", result.Failure.Title)

	again, err := checker.Keeps(family.Target, promise, 0, checker.Options{Replay: result.Failure.Replay})
	require.NoError(t, err)
	assert.Equal(t, result.Failure, again.Failure)
}
