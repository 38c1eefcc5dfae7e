// Package doublecollect needs no stamps: every update makes a new box, and a scan compares addresses.
package doublecollect

import (
	"sync/atomic"
	"unsafe"
)

type Boxes struct {
	current []unsafe.Pointer // nil stands for 0
	results [][]int          // each thread's own, used again by its next scan
}

func New(n int) *Boxes {
	return &Boxes{make([]unsafe.Pointer, n), make([][]int, n)}
}

func (b *Boxes) Update(id, v int) { atomic.StorePointer(&b.current[id], unsafe.Pointer(&v)) }

func (b *Boxes) Scan(id int) []int {
	seen := make([]unsafe.Pointer, len(b.current))
	for i := range seen {
		seen[i] = atomic.LoadPointer(&b.current[i])
	}
	result := b.results[id][:0]
	for i, box := range seen {
		if atomic.LoadPointer(&b.current[i]) != box {
			return b.Scan(id)
		}
		if result = append(result, 0); box != nil {
			result[i] = *(*int)(box)
		}
	}
	b.results[id] = result
	return result
}
