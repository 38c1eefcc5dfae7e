// Package balancing is a work-balancing pool, after Rudolph, Slivkin-Allalouf and Upfal (1991).
package balancing

import (
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"
)

type queue struct {
	mu    sync.Mutex
	tasks []func(worker int)
}

// take returns the oldest task, or nil, and how many are left.
func (q *queue) take() (task func(worker int), left int) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if len(q.tasks) > 0 {
		task, q.tasks = q.tasks[0], q.tasks[1:]
	}
	return task, len(q.tasks)
}

// Pool has a queue for each worker.
type Pool struct {
	queues []queue
	// A task counts from before it is queued until after it has run, so 0 means that all is done.
	pending atomic.Int64
}

// New returns a pool with so many workers.
func New(workers int) *Pool { return &Pool{queues: make([]queue, workers)} }

// Run returns when task and all that it spawns have run.
func (p *Pool) Run(task func(worker int)) {
	p.Spawn(0, task)
	var workers sync.WaitGroup
	for worker := range p.queues {
		workers.Go(func() { p.work(worker) })
	}
	workers.Wait()
}

// Spawn adds task to the worker's own queue.
func (p *Pool) Spawn(worker int, task func(worker int)) {
	p.pending.Add(1)
	q := &p.queues[worker]
	q.mu.Lock()
	defer q.mu.Unlock()
	q.tasks = append(q.tasks, task)
}

func (p *Pool) work(worker int) {
	for p.pending.Load() > 0 {
		task, left := p.queues[worker].take()
		if task != nil {
			task(worker)
			p.pending.Add(-1)
		} else {
			runtime.Gosched()
		}
		// The less a worker has to do, the more of the balancing falls to it.
		if rand.IntN(left+1) == 0 {
			p.balance(worker, rand.IntN(len(p.queues)))
		}
	}
}

// balance evens out two queues. It locks the lower one first, so no cycle of waits can form.
func (p *Pool) balance(i, j int) {
	if i == j {
		return
	}
	a, b := &p.queues[min(i, j)], &p.queues[max(i, j)]
	a.mu.Lock()
	defer a.mu.Unlock()
	b.mu.Lock()
	defer b.mu.Unlock()

	long, short := a, b
	if len(long.tasks) < len(short.tasks) {
		long, short = b, a
	}
	moved := (len(long.tasks) - len(short.tasks)) / 2
	short.tasks = append(short.tasks, long.tasks[:moved]...)
	long.tasks = long.tasks[moved:]
}
