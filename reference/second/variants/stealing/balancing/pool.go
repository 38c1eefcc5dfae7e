// Package balancing moves tasks one at a time once two queues differ by a threshold, counts them
// with a WaitGroup, stops by context, and naps when idle.
package balancing

import (
	"context"
	"math/rand"
	"sync"
	"time"
)

const threshold = 4

type queue struct {
	sync.Mutex
	items []func(int)
}

func (q *queue) enq(task func(int)) { q.items = append(q.items, task) }

func (q *queue) deq() (task func(int)) {
	if n := len(q.items); n > 0 {
		task, q.items = q.items[n-1], q.items[:n-1]
	}
	return task
}

type Pool struct {
	queues []*queue
	open   sync.WaitGroup
}

func New(workers int) *Pool {
	p := new(Pool)
	for range workers {
		p.queues = append(p.queues, new(queue))
	}
	return p
}

func (p *Pool) Spawn(me int, task func(int)) {
	p.open.Add(1)
	p.queues[me].Lock()
	p.queues[me].enq(task)
	p.queues[me].Unlock()
}

func (p *Pool) Run(task func(int)) {
	ctx, stop := context.WithCancel(context.Background())
	var crew sync.WaitGroup
	p.Spawn(0, task)
	for me := range p.queues {
		crew.Add(1)
		go func() {
			defer crew.Done()
			p.loop(ctx, me)
		}()
	}
	p.open.Wait()
	stop()
	crew.Wait()
}

func (p *Pool) loop(ctx context.Context, me int) {
	mine := p.queues[me]
	for ctx.Err() == nil {
		mine.Lock()
		task := mine.deq()
		size := len(mine.items)
		mine.Unlock()
		if task != nil {
			task(me)
			p.open.Done()
		} else {
			select {
			case <-ctx.Done():
			case <-time.After(time.Millisecond):
			}
		}
		if victim := rand.Intn(len(p.queues)); victim != me && rand.Intn(size+1) == size {
			first, second := p.queues[min(me, victim)], p.queues[max(me, victim)]
			first.Lock()
			second.Lock()
			balance(first, second)
			second.Unlock()
			first.Unlock()
		}
	}
}

func balance(small, large *queue) {
	if len(small.items) > len(large.items) {
		small, large = large, small
	}
	if len(large.items)-len(small.items) > threshold {
		for len(large.items) > len(small.items) {
			small.enq(large.deq())
		}
	}
}
