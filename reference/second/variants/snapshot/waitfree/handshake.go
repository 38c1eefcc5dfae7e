// Package waitfree is the bounded snapshot of Afek and others: handshake bits and a toggle do the
// work of stamps.
package waitfree

import (
	"slices"
	"sync/atomic"
)

type record struct {
	value  int
	toggle bool
	shakes []bool // by scanner: the opposite of its bit, as the update saw it
	view   []int
}

type Bounded struct {
	records []atomic.Value
	bits    [][]atomic.Bool // by scanner, then by updater
}

func New(n int) *Bounded {
	b := &Bounded{records: make([]atomic.Value, n)}
	for i := range n {
		b.records[i].Store(record{shakes: make([]bool, n)})
		b.bits = append(b.bits, make([]atomic.Bool, n))
	}
	return b
}

func (b *Bounded) collect() (all []record) {
	for j := range b.records {
		all = append(all, b.records[j].Load().(record))
	}
	return all
}

func (b *Bounded) Update(i, v int) {
	next := record{value: v, toggle: !b.records[i].Load().(record).toggle}
	for j := range b.bits {
		next.shakes = append(next.shakes, !b.bits[j][i].Load())
	}
	next.view = b.Scan(i)
	b.records[i].Store(next)
}

func (b *Bounded) Scan(i int) []int {
	moved := map[int]bool{}
	for {
		shaken := b.collect()
		for j, r := range shaken {
			b.bits[i][j].Store(r.shakes[i])
		}
		first, second := b.collect(), b.collect()
		var view []int
		for j, r := range second {
			switch bit := shaken[j].shakes[i]; {
			case first[j].shakes[i] == bit && r.shakes[i] == bit && first[j].toggle == r.toggle:
				view = append(view, r.value)
			case moved[j]:
				return slices.Clone(r.view)
			default:
				moved[j] = true
			}
		}
		if len(view) == len(second) {
			return view
		}
	}
}
