package barrier

import (
	"fmt"
	"math/rand/v2"
	"sync"
	"sync/atomic"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/hardware/workload"
)

// team is threads that do nothing but meet.
type team struct {
	members []member
	last    atomic.Int64 // the round that all are to stop after; 0 until one has been told to stop
}

type member struct {
	_       [128]byte // keeps the members off each other's cache lines
	arrived atomic.Int64
	escape  error
}

func begin(object checker.Instance, threads int, r *rand.Rand) workload.Run {
	t := &team{members: make([]member, threads)}
	run := workload.Each(func(id, _ int, _ *rand.Rand) workload.Thread {
		return workload.Thread{
			Round: func(core workload.Core) int { return t.round(id, core) },
			Audit: func(checker.Instance) error { return t.members[id].escape },
		}
	})(object, threads, r)
	run.Finish = t.finish
	return run
}

// round looks at only one other thread, each in turn, so that the audit costs a single miss.
func (t *team) round(id int, core workload.Core) (operations int) {
	m := &t.members[id]
	round := m.arrived.Add(1)
	core.Call(gen.Call(id, await))
	if other := (id + int(round)) % len(t.members); t.members[other].arrived.Load() < round && m.escape == nil {
		m.escape = fmt.Errorf("thread %d left round %d before thread %d had arrived at it", id, round, other)
	}
	return 1
}

// finish makes the rounds come out equal. When the first thread stops, others may be in the next
// round already, but none can be past it.
func (t *team) finish(id int, core workload.Core) {
	arrived := &t.members[id].arrived
	t.last.CompareAndSwap(0, arrived.Load()+1)
	for arrived.Load() < t.last.Load() {
		t.round(id, core)
	}
}

// baseline is a barrier from Go's own lock and channels.
type baseline struct {
	mu         sync.Mutex
	n, waiting int
	open       chan struct{}
}

func newBaseline(n int) Barrier { return &baseline{n: n, open: make(chan struct{})} }

func (b *baseline) Await(int) {
	b.mu.Lock()
	open := b.open
	if b.waiting++; b.waiting == b.n {
		b.waiting, b.open = 0, make(chan struct{})
		close(open)
	}
	b.mu.Unlock()
	<-open
}
