// Package workload says how to load an object, and how to tell afterwards that it kept its
// results right. The real machine and the cache model run the same workloads.
//
// An audit is a cheap tally, not a proof: it stops fast, wrong code from looking good.
package workload

import (
	"math/rand/v2"

	"lockstep/checker"
)

// Workload is one way to keep an object busy.
type Workload struct {
	Name string // one word, such as "read-mostly"
	// Size gives the constructor's argument. Nil means the number of threads.
	Size       func(threads int) int
	MaxThreads int // 0 means any number
	// Begin fills a new object, as thread 0, and prepares the threads that will share it.
	Begin func(object checker.Instance, threads int, r *rand.Rand) Run
	// WithKeys gives the same workload on so many keys, scattered between 0 and 2³¹, and on an
	// object that starts at its smallest. It is nil if the workload has no keys.
	WithKeys func(keys int) Workload
	// Computation is what each round runs, if the object is a task pool.
	Computation *Computation
}

// Run is a workload under way on one object.
type Run struct {
	// Rounds has a function for each thread that makes calls, to be called again and again. A thread may stop
	// between two rounds without holding up the others.
	Rounds []Round
	// Finish, if set, is what a thread must do after its last round to keep that rule.
	Finish func(thread int, core Core)
	// Audit reports wrong results, in words for a student. It is called once, as thread 0,
	// when no round is under way.
	Audit func(checker.Instance) error
}

// Round makes a few calls that belong together, such as a Lock and its Unlock. It returns how
// many operations they count as: one for that pair, two for an Enqueue and a Dequeue.
type Round func(Core) (operations int)

// Core is what a thread runs on, real or modelled.
type Core struct {
	Call checker.Instance
	Work func(cycles int) // spends about that long away from the object
	// Guarded stands for the data that a lock protects, which moves to each new holder's cache.
	// It is nil on a real core, where the workload's own variables do that.
	Guarded func()
}

// SizeFor gives the constructor's argument for a run with so many threads.
func (w Workload) SizeFor(threads int) int {
	if w.Size == nil {
		return threads
	}
	return w.Size(threads)
}

// Supports reports whether the workload can run with so many threads.
func (w Workload) Supports(threads int) bool { return w.MaxThreads == 0 || threads <= w.MaxThreads }

// Within fits the workload to an algorithm that is written for a fixed number of threads.
// Zero leaves it as it is.
func (w Workload) Within(threads int) Workload {
	if threads > 0 {
		w.MaxThreads, w.Size = threads, func(int) int { return threads }
	}
	return w
}

// Thread is one thread's part in a workload.
type Thread struct {
	Round Round
	Audit func(checker.Instance) error // as in [Run]; it may be nil
}

// Each is the Begin of a workload whose threads share nothing but the object.
func Each(thread func(id, threads int, r *rand.Rand) Thread) func(checker.Instance, int, *rand.Rand) Run {
	return func(_ checker.Instance, threads int, r *rand.Rand) (run Run) {
		all := make([]Thread, threads)
		for id := range all {
			all[id] = thread(id, threads, r)
			run.Rounds = append(run.Rounds, all[id].Round)
		}
		run.Audit = func(object checker.Instance) (err error) {
			for _, t := range all {
				if err == nil && t.Audit != nil {
					err = t.Audit(object)
				}
			}
			return err
		}
		return run
	}
}

// Private makes a variable for one thread, on cache lines that no other thread's is on.
func Private[T any]() *T {
	return &new(struct {
		_     padding
		value T
		_     padding
	}).value
}
