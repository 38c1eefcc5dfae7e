package record

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/hardware/workload"
)

const workloadWords = 4

// workloads has thread 0 write now and then, and all threads read.
func workloads() []workload.Workload {
	return []workload.Workload{{Name: "one-writer", Size: func(int) int { return workloadWords }, Begin: workload.Each(user)}}
}

func user(id, _ int, _ *rand.Rand) workload.Thread {
	// The pause lets readers finish between two writes, and keeps them from far outrunning the writer.
	const pause = 1000
	var torn error
	written := workload.Private[int]()
	return workload.Thread{Audit: func(checker.Instance) error { return torn }, Round: func(core workload.Core) (calls int) {
		if core.Work(pause); id == 0 {
			*written, calls = *written+1, 1
			core.Call(gen.Call(0, write, *written))
		}
		var whole [workloadWords]int
		if got := core.Call(gen.Call(id, read)).Values.Ints(); !slices.Equal(got, fill(whole[:], got[0])) {
			torn = fmt.Errorf("a Read gave %v, which nobody had written", got)
		}
		return calls + 1
	}}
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
