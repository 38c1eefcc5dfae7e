// Package forkjoin is a work-stealing pool, after Blumofe and Leiserson (1999).
package forkjoin

import (
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"
)

type future struct {
	task   func(worker int) int
	result int // written before done is set, and read after
	done   atomic.Bool
}

// Pool has a deque for each worker.
type Pool struct{ deques []deque }

// New returns a pool with so many workers.
func New(workers int) *Pool { return &Pool{deques: make([]deque, workers)} }

// Run returns the result of task. Every task joins its own, so the root is the last to end.
func (p *Pool) Run(task func(worker int) int) int {
	root := &future{task: task}
	p.deques[0].pushBottom(root)
	var workers sync.WaitGroup
	for worker := range p.deques {
		workers.Go(func() { p.workUntil(root, worker) })
	}
	workers.Wait()
	return root.result
}

// Fork leaves task where this worker will find it first, and a thief last.
func (p *Pool) Fork(worker int, task func(worker int) int) (join func() int) {
	f := &future{task: task}
	p.deques[worker].pushBottom(f)
	return func() int {
		p.workUntil(f, worker)
		return f.result
	}
}

// workUntil runs tasks until goal is done. A worker never just waits: there may be no other.
func (p *Pool) workUntil(goal *future, worker int) {
	for !goal.done.Load() {
		f := p.deques[worker].popBottom()
		if f == nil {
			f = p.deques[rand.IntN(len(p.deques))].steal()
		}
		if f == nil {
			runtime.Gosched()
			continue
		}
		f.result = f.task(worker)
		f.done.Store(true)
	}
}
