package heap_test

import (
	"reflect"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/heap"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
)

type node struct {
	key   int
	next  *node
	marks [3]bool
}

type list struct {
	head  *node
	nodes []node
}

func at[T any](p *T) sched.Place {
	return sched.Place{Addr: unsafe.Pointer(p), Type: reflect.TypeFor[T]()}
}

func TestNamesFollowTheSource(t *testing.T) {
	first, second := &node{key: 1}, &node{key: 2}
	root := &list{head: second, nodes: make([]node, 100)}
	var m heap.Map
	m.Add(sched.Allocation{Place: at(first), Count: 1})
	m.Add(sched.Allocation{Place: at(second), Count: 1})
	m.Add(sched.Allocation{Place: at(&root.nodes[0]), Count: 100, Array: true, Name: "nodes"})
	m.Add(sched.Allocation{Place: at(root), Count: 1, Root: true})

	assert.Equal(t, "head", m.Name(at(&root.head)))
	assert.Equal(t, "node#1", m.Show(at(&root.head)), "numbered by first mention")
	assert.Equal(t, "node#2.marks[2]", m.Name(at(&first.marks[2])))
	assert.Equal(t, "node#2.marks", m.Name(at(&first.marks)))
	assert.Equal(t, "node#2.key", m.Name(sched.Place{Addr: unsafe.Pointer(first)}))
	assert.Equal(t, "nodes[99].next", m.Name(at(&root.nodes[99].next)))
	assert.Equal(t, "next", m.Field(unsafe.Pointer(&root.nodes[99].next)))

	first.next = &root.nodes[7]
	assert.Equal(t, "{1 &nodes[7] [false false false]}", m.Show(at(first)))
	assert.Equal(t, []string{"node#2 has key 1", "node#1 has key 2"}, m.Legend(nil))
	assert.Equal(t, []string{"node#1 has key 2"}, m.Legend(map[unsafe.Pointer]bool{unsafe.Pointer(&first.key): true}))
}

func TestRowsAreNamedByTheirPlaceInTheTable(t *testing.T) {
	table := [][]int{make([]int, 3), make([]int, 3)}
	var m heap.Map
	m.Add(sched.Allocation{Place: at(&table[0]), Count: 2, Array: true, Name: "table"})
	for _, row := range table {
		m.Add(sched.Allocation{Place: at(&row[0]), Count: 3, Array: true, Name: "table"})
	}
	assert.Equal(t, "table[1][2]", m.Name(at(&table[1][2])))
	assert.Equal(t, "table[0][0]", m.Name(at(&table[0][0])))
}

func TestSlicesAreNamedByTheElementThatHoldsThem(t *testing.T) {
	lists := []list{{}, {nodes: make([]node, 2)}}
	var m heap.Map
	m.Add(sched.Allocation{Place: at(&lists[0]), Count: 2, Array: true, Name: "lists"})
	m.Add(sched.Allocation{Place: at(&lists[1].nodes[0]), Count: 2, Array: true, Name: "nodes"})
	assert.Equal(t, "lists[1].nodes[1].next", m.Name(at(&lists[1].nodes[1].next)))
}

func TestATowerIsNamedByItsNode(t *testing.T) {
	type tower struct{ next []atomic.Int64 }
	tall := &tower{make([]atomic.Int64, 3)}
	var m heap.Map
	m.Add(sched.Allocation{Place: at(&tall.next[0]), Count: 3, Array: true, Name: "links"})
	m.Add(sched.Allocation{Place: at(tall), Count: 1})
	assert.Equal(t, "tower#1.next[2]", m.Name(at(&tall.next[2])))
}
