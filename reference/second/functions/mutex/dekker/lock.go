// Package dekker keeps the jumps of Dijkstra's ALGOL, where 0 means that a thread is asking.
package dekker

import (
	"runtime"
	"sync/atomic"
)

type Dekker struct {
	c    [2]int32
	turn int32
}

func New(int) *Dekker { return &Dekker{c: [2]int32{1, 1}} }

func (d *Dekker) Lock(i int) {
ask:
	atomic.StoreInt32(&d.c[i], 0)
look:
	if atomic.LoadInt32(&d.c[1-i]) == 0 {
		runtime.Gosched()
		if atomic.LoadInt32(&d.turn) == int32(i) {
			goto look
		}
		atomic.StoreInt32(&d.c[i], 1)
		for atomic.LoadInt32(&d.turn) != int32(i) {
			runtime.Gosched()
		}
		goto ask
	}
}

func (d *Dekker) Unlock(i int) {
	atomic.StoreInt32(&d.turn, int32(1-i))
	atomic.StoreInt32(&d.c[i], 1)
}
