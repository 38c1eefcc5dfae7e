// Package atomicmrsw is the textbook's table: the writer has the diagonal, and a reader reads its
// column and writes the rest of its row.
package atomicmrsw

import "lockstep/assignments/kit"

type StampedValue[T any] struct {
	Stamp uint64
	Value T
}

func newer[T any](x, y StampedValue[T]) StampedValue[T] {
	if x.Stamp > y.Stamp {
		return x
	}
	return y
}

type Table struct {
	n         int
	lastStamp uint64
	cells     map[[2]int]*kit.AtomicSRSW[StampedValue[int]]
}

func New(n int) *Table {
	t := &Table{n: n, cells: map[[2]int]*kit.AtomicSRSW[StampedValue[int]]{}}
	for i := range n * n {
		cell := new(kit.AtomicSRSW[StampedValue[int]])
		cell.Write(StampedValue[int]{})
		t.cells[[2]int{i / n, i % n}] = cell
	}
	return t
}

func (t *Table) Read(me int) int {
	value := t.cells[[2]int{me, me}].Read()
	for i := range t.n {
		value = newer(value, t.cells[[2]int{i, me}].Read())
	}
	for i := range t.n {
		if i != me {
			t.cells[[2]int{me, i}].Write(value)
		}
	}
	return value.Value
}

func (t *Table) Write(_, v int) {
	t.lastStamp++
	for i := range t.n {
		t.cells[[2]int{i, i}].Write(StampedValue[int]{t.lastStamp, v})
	}
}
