// Package forkjoin is a pool of workers that run tasks with futures, and steal them from each other.
// It may start one goroutine for each worker, and no more. You may use all of sync, and channels.
// The handout is ../README.md.
package forkjoin

// Pool runs tasks on a fixed number of workers.
type Pool struct {
	// TODO: a deque for each worker. One with a lock will do.
}

// New returns a pool with so many workers, at least one. It starts no goroutine.
func New(workers int) *Pool {
	panic("TODO: implement New (about 2 lines, and 30 for a deque)")
}

// Run starts the workers, has one of them run task, and returns its result. The workers then end.
// Each task is told which worker runs it. Run may be called again once it has returned.
func (p *Pool) Run(task func(worker int) int) int {
	// What does a worker do when its deque is empty? How does it learn that the work is over?
	panic("TODO: implement Run (about 30 lines, with the workers' loop)")
}

// Fork hands task to the pool. A running task calls it, and passes on the worker that it was told.
// Before that task ends it calls join, once, which waits for the new task and returns its result.
func (p *Pool) Fork(worker int, task func(worker int) int) (join func() int) {
	// With one worker, who runs the new task while join waits?
	panic("TODO: implement Fork (about 10 lines)")
}
