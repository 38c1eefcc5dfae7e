// Package balancing is a pool of workers that now and then even out their queues, in random pairs.
// It may start one goroutine for each worker, and no more. You may use all of sync, and channels.
// The handout is ../README.md.
package balancing

// Pool runs tasks on a fixed number of workers.
type Pool struct {
	// TODO: a queue with a lock for each worker, and a way to tell that all tasks are done.
}

// New returns a pool with so many workers, at least one. It starts no goroutine.
func New(workers int) *Pool {
	panic("TODO: implement New (about 2 lines, and 20 for a queue)")
}

// Run starts the workers, and returns when they have run task and all that it spawns, directly or
// not. The workers then end. Each task is told which worker runs it. Run may be called again once
// it has returned.
func (p *Pool) Run(task func(worker int)) {
	// Two workers pick each other at the same moment, and each needs both locks. Then what?
	panic("TODO: implement Run (about 45 lines, with the workers' loop and the balancing)")
}

// Spawn hands task to the pool. A running task calls it, and passes on the worker that it was told.
func (p *Pool) Spawn(worker int, task func(worker int)) {
	// Every queue is empty. Is the work done?
	panic("TODO: implement Spawn (about 3 lines)")
}
