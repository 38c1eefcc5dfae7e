package record

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/hardware/workload"
	"lockstep/internal/exercise"
)

const workloadWords = 4

// workloads has thread 0 write now and then, and all threads read.
func workloads(exercise.Bounds) []workload.Workload {
	begin := func(_ checker.Object, threads int, _ *rand.Rand) workload.Run {
		users := make([]user, threads)
		run := workload.Run{Audit: func(checker.Object) error { return audit(users) }}
		for id := range users {
			users[id].id = id
			run.Rounds = append(run.Rounds, users[id].round)
		}
		return run
	}
	return []workload.Workload{{Name: "one-writer", Size: func(int) int { return workloadWords }, Begin: begin}}
}

type user struct {
	_           [128]byte // keeps the threads off each other's cache lines
	id, written int
	torn        []int
}

func (u *user) round(core workload.Core) (calls int) {
	// The pause lets readers finish between two writes, and keeps them from far outrunning the writer.
	const pause = 1000
	core.Work(pause)
	if u.id == 0 {
		u.written++
		core.Call(gen.Call(0, write, u.written))
		calls++
	}
	var whole [workloadWords]int
	if got := core.Call(gen.Call(u.id, read)).Values.Ints(); !slices.Equal(got, fill(whole[:], got[0]/10)) {
		u.torn = got
	}
	return calls + 1
}

func audit(users []user) error {
	for i := range users {
		if users[i].torn != nil {
			return fmt.Errorf("a Read gave %v, which nobody had written", users[i].torn)
		}
	}
	return nil
}

// baseline is a slice behind Go's own readers-writers lock.
type baseline struct {
	mu    sync.RWMutex
	words []int
}

func newBaseline(words int) *baseline { return &baseline{words: make([]int, words)} }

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
