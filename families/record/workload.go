package record

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/hardware/workload"
)

// OneWriter has all threads read a [Value] of at most 8 words, and thread 0 write one now and then.
func OneWriter(write history.Method, readBy func(id int) history.Op) workload.Workload {
	// The pause lets readers finish between two writes, and keeps them from far outrunning the writer.
	const pause = 1000
	user := func(id, _ int, _ *rand.Rand) workload.Thread {
		var torn error
		written, read := workload.Private[int](), readBy(id)
		return workload.Thread{Audit: func(checker.Instance) error { return torn }, Round: func(core workload.Core) (calls int) {
			if core.Work(pause); id == 0 {
				*written, calls = *written+1, 1
				core.Call(gen.Call(0, write, *written))
			}
			var whole [8]int
			if got := core.Call(read).Values.Ints(); !slices.Equal(got, Fill(whole[:len(got)], got[0])) {
				torn = fmt.Errorf("a Read gave %v, which nobody had written", got)
			}
			return calls + 1
		}}
	}
	return workload.Workload{Name: "one-writer", Begin: workload.Each(user)}
}

// baseline is a slice behind Go's own readers-writers lock.
type baseline struct {
	mu    sync.RWMutex
	words []int
}

func (b *baseline) Read(dst []int) {
	b.mu.RLock()
	defer b.mu.RUnlock()
	copy(dst, b.words)
}

func (b *baseline) Write(src []int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	copy(b.words, src)
}
