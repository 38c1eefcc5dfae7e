package heap_test

import (
	"fmt"
	"strings"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/heap"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	"lockstep/checker/sim/kit"
	"lockstep/checker/sim/sync"
)

func rooted[T any](m *heap.Map, object *T) []*heap.Object {
	return []*heap.Object{m.Add(sched.Allocation{Place: at(object), Count: 1, Root: true})}
}

func inWords(m *heap.Map, v heap.View) (nodes []string) {
	for _, n := range m.Nodes(v) {
		var fields []string
		for _, f := range n.Fields {
			fields = append(fields, f.Name+"="+f.Value)
		}
		if n.Cut {
			fields = append(fields, "…")
		}
		nodes = append(nodes, fmt.Sprintf("%s{%s}", n.Name, strings.Join(fields, "; ")))
	}
	return nodes
}

func TestAViewShowsStandInsAsTheirValues(t *testing.T) {
	type cell struct{ next atomic.Pointer[cell] }
	type object struct {
		mu     sync.Mutex
		parker kit.Parker
		top    kit.Marked[cell]
		size   kit.Cell[int]
		pad    [56]byte
		slots  []int
		raw    unsafe.Pointer
	}
	var m heap.Map
	first := new(cell)
	o := &object{slots: []int{0, 0, 0, 7, 0, 0}, raw: unsafe.Pointer(first), parker: kit.Parker{}, size: kit.Cell[int]{}, pad: [56]byte{}}
	m.Add(sched.Allocation{Place: at(first), Count: 1})
	first.next.Store(first)
	o.top.Store(first, true)
	o.mu.Lock()
	view := m.View(rooted(&m, o))
	first.next.Store(nil)
	assert.Equal(t, []string{
		"object{mu=locked; top=cell#1, true; size=0; slots[0…2]=0; slots[3]=7; slots[4…5]=0; raw=cell#1}",
		"cell#1{next=cell#1}",
	}, inWords(&m, view))
}

func TestAViewIsSmallAndNamesNothing(t *testing.T) {
	var m heap.Map
	l := &list{nodes: make([]node, 100_000)}
	for key := range 1000 {
		l.head = &node{key: key, next: l.head}
		m.Add(sched.Allocation{Place: at(l.head), Count: 1})
	}
	view := m.View(rooted(&m, l))
	assert.Equal(t, "node#1", m.Show(at(&l.head.next.next)))
	nodes := inWords(&m, view)
	assert.Len(t, nodes, 16)
	assert.Contains(t, nodes[0], "nodes[0…127].key=0")
	assert.Contains(t, nodes[0], "; …}")
}
