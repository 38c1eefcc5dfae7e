// Package forkjoin parks its idle workers on channels, lets the caller of Run be worker 0, and does
// not wait for the others to end.
package forkjoin

import (
	"container/list"
	"sync"
)

type job struct {
	fn  func(int) int
	out chan int
}

type crew struct {
	locks []sync.Mutex
	jobs  []list.List
	bell  chan struct{} // a token for each idle worker that should look again
}

type Scheduler struct {
	n    int
	crew *crew
}

func New(workers int) *Scheduler { return &Scheduler{n: workers} }

func (s *Scheduler) Run(task func(int) int) int {
	c := &crew{make([]sync.Mutex, s.n), make([]list.List, s.n), make(chan struct{}, s.n)}
	s.crew = c
	quit := make(chan int)
	defer close(quit)
	for id := 1; id < s.n; id++ {
		go c.serve(id, quit)
	}
	return task(0)
}

func (s *Scheduler) Fork(id int, task func(int) int) func() int {
	c, j := s.crew, job{task, make(chan int, 1)}
	c.locks[id].Lock()
	c.jobs[id].PushBack(j)
	c.locks[id].Unlock()
	select {
	case c.bell <- struct{}{}:
	default:
	}
	return func() int { return c.serve(id, j.out) }
}

func (c *crew) serve(id int, until <-chan int) int {
	for {
		select {
		case v := <-until:
			return v
		default:
		}
		if j, ok := c.find(id); ok {
			j.out <- j.fn(id)
			continue
		}
		select {
		case v := <-until:
			return v
		case <-c.bell:
		}
	}
}

func (c *crew) find(id int) (job, bool) {
	for k := range c.jobs {
		victim := (id + k) % len(c.jobs)
		c.locks[victim].Lock()
		e := c.jobs[victim].Front()
		if k == 0 {
			e = c.jobs[victim].Back()
		}
		if e != nil {
			j := c.jobs[victim].Remove(e).(job)
			c.locks[victim].Unlock()
			return j, true
		}
		c.locks[victim].Unlock()
	}
	return job{}, false
}
