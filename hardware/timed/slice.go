// Package timed runs a workload on real threads for a short slice of time. One slice is noisy;
// the grader takes many, in turn with a yardstick's, and draws the conclusions.
package timed

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"time"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/hardware/workload"
)

// gcPercent lets the heap grow to 16 MB between collections. With the default of 4 MB and next
// to nothing alive, many threads would spend most of a slice collecting.
const gcPercent = 400

// Slice is one measurement, on an object of its own.
type Slice struct {
	New      func(size int) checker.Instance
	Workload workload.Workload
	Threads  int
	Duration time.Duration
}

// Run gives the operations a second of all threads together, or a finding if the object panicked
// or failed its audit. Threads may still be stuck in the object after a finding, and Run never
// returns if the object hangs, so the caller should be a process that can be killed.
func (s Slice) Run(r *rand.Rand) (throughput float64, finding *failure.Failure) {
	defer takeCores(s.Threads)()
	finding = s.audited(r, func(object checker.Instance, run workload.Run) (finding *failure.Failure) {
		throughput, finding = s.race(object, run)
		return finding
	})
	if finding != nil {
		return 0, finding
	}
	return throughput, nil
}

// audited begins the workload on a new object, lets drive make the rounds, and checks the results.
func (s Slice) audited(r *rand.Rand, drive func(checker.Instance, workload.Run) *failure.Failure) (finding *failure.Failure) {
	defer runtime.GC() // or this slice's garbage would be collected during the other program's
	defer debug.SetGCPercent(debug.SetGCPercent(gcPercent))
	defer func() {
		if value := recover(); value != nil {
			finding = s.panicked(value)
		}
	}()

	object := s.New(s.Workload.SizeFor(s.Threads))
	run := s.Workload.Begin(object, s.Threads, r)
	if finding := drive(object, run); finding != nil {
		return finding
	}
	if err := run.Audit(object); err != nil {
		return &failure.Failure{
			Kind: failure.Result, Title: "wrong results under load",
			Message: fmt.Sprintf("%s, %v.", s.setting(), err),
		}
	}
	return nil
}

// takeCores makes room for the threads and for their timekeeper, which could otherwise run only
// by preempting a thread that spins. It returns a function that undoes this.
func takeCores(threads int) (restore func()) {
	before := runtime.GOMAXPROCS(threads + 1)
	return func() { runtime.GOMAXPROCS(before) }
}

// lap is what one thread did.
type lap struct {
	operations int
	panicked   *failure.Failure
}

// flag has its cache lines to itself, since every thread reads it in every round.
type flag struct {
	_ [128]byte
	atomic.Bool
	_ [128]byte
}

func (s Slice) race(object checker.Instance, run workload.Run) (float64, *failure.Failure) {
	core, rounds := workload.Core{Call: object, Work: work}, run.Rounds
	start, stop, laps := newStart(len(rounds)), new(flag), make(chan lap, len(rounds))
	for thread := range rounds {
		go func() {
			start.await()
			laps <- s.repeat(run, thread, core, stop)
		}()
	}
	began := start.time()
	time.Sleep(s.Duration)
	stop.Store(true)
	// The wait for the last rounds is not timed: a thread that backs off may sleep for many slices.
	elapsed := max(time.Since(began), s.Duration)

	operations := 0
	for range rounds {
		lap := <-laps
		if lap.panicked != nil {
			return 0, lap.panicked // the others may be waiting for a lock that it held
		}
		operations += lap.operations
	}
	return float64(operations) / elapsed.Seconds(), nil
}

// repeat makes at least one round, so that a throughput is never zero.
func (s Slice) repeat(run workload.Run, thread int, core workload.Core, stop *flag) (result lap) {
	defer func() {
		if value := recover(); value != nil {
			result.panicked = s.panicked(value)
		}
	}()
	round := run.Rounds[thread]
	operations := round(core)
	for !stop.Load() {
		operations += round(core)
	}
	if run.Finish != nil {
		run.Finish(thread, core)
	}
	return lap{operations: operations}
}

// work relies on the compiler keeping an empty loop, which takes about a cycle a turn.
func work(cycles int) {
	for range cycles { //nolint:revive // the empty loop is the work
	}
}
