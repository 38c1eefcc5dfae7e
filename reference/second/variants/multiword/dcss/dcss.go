// Package dcss never takes a descriptor out: a data word is the latest call that got in, and its
// value follows from that call's outcome.
package dcss

import (
	"runtime"
	"sync/atomic"
)

type call struct {
	c, want  int
	old, new int
	outcome  atomic.Pointer[bool]
}

type Memory struct {
	control []int64
	latest  []atomic.Pointer[call]
}

func New(n int) Memory { return Memory{make([]int64, n), make([]atomic.Pointer[call], n)} }

func (m Memory) ReadControl(c int) int { return int(atomic.LoadInt64(&m.control[c])) }
func (m Memory) WriteControl(c, v int) { atomic.StoreInt64(&m.control[c], int64(v)) }
func (m Memory) Read(i int) int        { return m.after(m.latest[i].Load()) }

func (m Memory) decide(k *call) bool {
	if k.outcome.Load() == nil {
		matches := m.ReadControl(k.c) == k.want
		k.outcome.CompareAndSwap(nil, &matches)
	}
	return *k.outcome.Load()
}

func (m Memory) after(k *call) int {
	if k == nil {
		return 0
	}
	if m.decide(k) {
		return k.new
	}
	return k.old
}

func (m Memory) DCSS(c, want, i, old, new int) bool {
	mine := &call{c: c, want: want, old: old, new: new}
	for m.ReadControl(c) == want {
		k := m.latest[i].Load()
		if m.after(k) != old {
			break
		}
		if m.latest[i].CompareAndSwap(k, mine) {
			return m.decide(mine)
		}
		runtime.Gosched()
	}
	return false
}
