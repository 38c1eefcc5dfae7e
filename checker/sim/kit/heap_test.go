package kit

import (
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/sched"
	"lockstep/checker/sim/internal/simtest"
)

type heapNode struct {
	key  int
	next Cell[int]
}

func TestTheHeapFindsEachMisuse(t *testing.T) {
	for name, tc := range map[string]struct {
		use  func(*sched.Run, *heapNode)
		want string
	}{
		"one Free":                 {func(_ *sched.Run, n *heapNode) { sched.Read(&n.key); Free(n); Free[heapNode](nil) }, ""},
		"a read after it":          {func(_ *sched.Run, n *heapNode) { Free(n); sched.Read(&n.key) }, "use after free"},
		"a write after it":         {func(_ *sched.Run, n *heapNode) { Free(n); sched.Write(&n.key) }, "use after free"},
		"an atomic step after it":  {func(_ *sched.Run, n *heapNode) { Free(n); n.next.Load() }, "use after free"},
		"two":                      {func(_ *sched.Run, n *heapNode) { Free(n); Free(n) }, "second free"},
		"none":                     {func(*sched.Run, *heapNode) {}, "memory leak"},
		"a Free of Go's memory":    {func(*sched.Run, *heapNode) { Free(new(heapNode)) }, "not from the heap"},
		"a Free of a node's field": {func(_ *sched.Run, n *heapNode) { Free(&n.key) }, "not from the heap"},
		"a read that nothing orders before it": {func(r *sched.Run, n *heapNode) {
			simtest.Together(r, func() { sched.Read(&n.key) }, func() { Free(n) })
		}, "use after free"},
		"a node that passes to another thread": {func(r *sched.Run, n *heapNode) {
			borrow := func() { Free(sched.Write(Alloc[heapNode]())) }
			Free(n)
			simtest.Together(r, borrow, borrow)
		}, ""},
	} {
		titles := map[string]bool{}
		simtest.Explore(sched.Options{Races: true}, func(r *sched.Run) {
			tc.use(r, Alloc[heapNode]())
			sched.CheckNodesFreed("at the end")
		}, func(r *sched.Run, _ sched.Outcome) { titles[string(r.Fault().Kind)+" "+r.Fault().Title] = true })
		want := map[bool]string{true: " ", false: "memory " + tc.want}[tc.want == ""]
		assert.Equal(t, []string{want}, slices.Collect(maps.Keys(titles)), name)
	}
}

func TestAFreedNodeComesBackAtOnceAndZeroed(t *testing.T) {
	simtest.Explore(sched.Options{}, func(*sched.Run) {
		a, b := Alloc[heapNode](), Alloc[heapNode]()
		a.key = 7
		Free(b)
		Free(a)
		require.Same(t, a, Alloc[heapNode]())
		require.Zero(t, *sched.Read(a))
		require.Equal(t, 1, sched.LiveNodes())
	}, func(r *sched.Run, outcome sched.Outcome) { require.Equal(t, sched.Finished, outcome, r.Fault()) })
}
