// Package cas is the textbook's protocol, which agrees on an id, after a short and bounded pause.
package cas

import (
	"math/rand"
	"runtime"
	"sync/atomic"
)

const first = -1

type Election struct {
	proposed []int
	winner   int32
}

func New(n int) *Election { return &Election{proposed: make([]int, n), winner: first} }

func (e *Election) Decide(id, v int) int {
	e.proposed[id] = v
	for i := rand.Intn(8); i > 0 && atomic.LoadInt32(&e.winner) == first; i-- {
		runtime.Gosched()
	}
	if atomic.CompareAndSwapInt32(&e.winner, first, int32(id)) {
		return v
	}
	return e.proposed[atomic.LoadInt32(&e.winner)]
}
