package forkjoin

import "sync"

// deque is a work deque under a lock. A lock-free one could take its place.
type deque struct {
	mu      sync.Mutex
	futures []*future
}

func (d *deque) pushBottom(f *future) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.futures = append(d.futures, f)
}

func (d *deque) popBottom() (f *future) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if last := len(d.futures) - 1; last >= 0 {
		f, d.futures = d.futures[last], d.futures[:last]
	}
	return f
}

func (d *deque) steal() (f *future) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if len(d.futures) > 0 {
		f, d.futures = d.futures[0], d.futures[1:]
	}
	return f
}
