// Package tournament plays heats of four, and the champion announces the end to all at once.
package tournament

import (
	"runtime"
	"sync/atomic"
)

const heat = 4

type Games struct {
	reached []atomic.Uint64
	over    atomic.Uint64
}

func New(n int) *Games { return &Games{reached: make([]atomic.Uint64, n)} }

func (g *Games) Await(id int) {
	episode, n := g.over.Load()+1, len(g.reached)
	for stride := 1; stride < n && id%(stride*heat) == 0; stride *= heat {
		for rival := id + stride; rival < min(n, id+stride*heat); rival += stride {
			for g.reached[rival].Load() != episode {
				runtime.Gosched()
			}
		}
	}
	g.reached[id].Store(episode)
	if id == 0 {
		g.over.Store(episode)
	}
	for g.over.Load() != episode {
		runtime.Gosched()
	}
}
