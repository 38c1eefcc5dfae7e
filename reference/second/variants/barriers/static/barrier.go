// Package static has a flag for each child where the textbook has a count. Threads arrive by a
// tree with four children to a node and are woken by one with two, and every flag is lowered by
// the thread that waited for it.
package static

import (
	"runtime"
	"sync/atomic"
)

type Trees struct {
	here, goOn []atomic.Bool
}

func New(n int) *Trees { return &Trees{make([]atomic.Bool, n), make([]atomic.Bool, n)} }

func consume(flag *atomic.Bool) {
	for !flag.Load() {
		runtime.Gosched()
	}
	flag.Store(false)
}

func (t *Trees) Await(id int) {
	n := len(t.here)
	for child := 4*id + 1; child <= 4*id+4 && child < n; child++ {
		consume(&t.here[child])
	}
	if id > 0 {
		t.here[id].Store(true)
		consume(&t.goOn[id])
	}
	for child := 2*id + 1; child <= 2*id+2 && child < n; child++ {
		t.goOn[child].Store(true)
	}
}
