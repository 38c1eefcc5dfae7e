// Package bitonic lays the network out as a table of layers, whose toggles flip by CompareAndSwap.
// It also counts the tokens on each output wire, which adds nothing to its depth.
package bitonic

import (
	"runtime"
	"sync/atomic"
)

type Table struct {
	masks   []int // a layer joins each wire w to w^mask
	toggles [][]uint32
	left    []int64
}

func New(width int) *Table {
	t := &Table{left: make([]int64, width)}
	for size := 2; size <= width; size *= 2 {
		t.masks = append(t.masks, size-1)
		for gap := size / 4; gap > 0; gap /= 2 {
			t.masks = append(t.masks, gap)
		}
	}
	for range t.masks {
		t.toggles = append(t.toggles, make([]uint32, width))
	}
	return t
}

func flip(toggle *uint32) uint32 {
	for {
		old := atomic.LoadUint32(toggle)
		if atomic.CompareAndSwapUint32(toggle, old, 1-old) {
			return old
		}
		runtime.Gosched()
	}
}

func (t *Table) Traverse(wire int) int {
	for layer, mask := range t.masks {
		wire = min(wire, wire^mask)
		if flip(&t.toggles[layer][wire]) == 1 {
			wire ^= mask
		}
	}
	atomic.AddInt64(&t.left[wire], 1)
	return wire
}
