// Package filter is a tournament tree of Peterson locks. The winner of the root holds the lock.
package filter

import (
	"math/bits"
	"runtime"
	"sync/atomic"
)

type match struct {
	present [2]atomic.Bool
	last    atomic.Int32
}

type Tree struct {
	height  int
	matches []match // a heap: the players at 2i and 2i+1 meet in match i
}

func New(n int) *Tree {
	height := bits.Len(uint(n - 1))
	return &Tree{height, make([]match, 1<<height)}
}

func (t *Tree) Lock(id int) {
	for at := len(t.matches) + id; at > 1; at /= 2 {
		m, side := &t.matches[at/2], int32(at%2)
		m.present[side].Store(true)
		m.last.Store(side)
		for m.present[1-side].Load() && m.last.Load() == side {
			runtime.Gosched()
		}
	}
}

// Unlock starts at the root, or a successor could reach a match that still bears our flag.
func (t *Tree) Unlock(id int) {
	for round := t.height - 1; round >= 0; round-- {
		at := (len(t.matches) + id) >> round
		t.matches[at/2].present[at%2].Store(false)
	}
}
