// Package multibuffer counts the readers of each buffer, as in Ianni, Pellegrini and Quaglia's register.
package multibuffer

import "sync/atomic"

type buffer struct {
	value   [8]int
	entered uint32 // known once the buffer is no longer current
	left    atomic.Uint32
}

type Register struct {
	buffers []buffer
	current atomic.Uint64 // a buffer, and below it the readers that have entered
	last    int
}

func New(n int) *Register { return &Register{buffers: make([]buffer, n+2)} }

func (r *Register) Read(int) [8]int {
	b := &r.buffers[r.current.Add(1)>>32]
	defer b.left.Add(1)
	return b.value
}

func (r *Register) Write(v [8]int) {
	i := 0
	for i == r.last || r.buffers[i].left.Load() != r.buffers[i].entered {
		i++
	}
	r.buffers[i].value = v
	r.buffers[i].left.Store(0)
	r.buffers[r.last].entered = uint32(r.current.Swap(uint64(i) << 32))
	r.last = i
}
