// Package litmus holds small experiments that show what the processor at hand really does.
// Each needs two cores. An effect that does not appear may still be allowed.
package litmus

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// Outcomes counts the trials of the store-buffering test by what the two loads returned:
//
//	thread 0: x = 1; a = y
//	thread 1: y = 1; b = x
//
// Outcomes[a][b] is the count. No interleaving of the four steps gives a = b = 0.
type Outcomes [2][2]int

// Trials is the number of times that the test ran.
func (o Outcomes) Trials() int { return o[0][0] + o[0][1] + o[1][0] + o[1][1] }

// Reordered counts the trials in which a load overtook its own thread's store.
func (o Outcomes) Reordered() int { return o[0][0] }

// Access stores 1 in one variable and then loads another.
type Access func(mine, theirs *int32) int32

// Plain uses ordinary variables. The race is the experiment, so it is hidden from the detector.
//
//go:norace
func Plain(mine, theirs *int32) int32 {
	*mine = 1
	return *theirs
}

// Atomic uses sync/atomic, whose operations are sequentially consistent.
func Atomic(mine, theirs *int32) int32 {
	atomic.StoreInt32(mine, 1)
	return atomic.LoadInt32(theirs)
}

// variable has a pair of cache lines to itself.
type variable struct {
	value int32
	_     [124]byte
}

const batchSize = 256

// StoreBuffering repeats the test for about the given time.
func StoreBuffering(access Access, duration time.Duration) Outcomes {
	var outcomes Outcomes
	for deadline := time.Now().Add(duration); outcomes.Trials() == 0 || time.Now().Before(deadline); {
		loaded := runBatch(access)
		for trial := range batchSize {
			outcomes[loaded[0][trial]][loaded[1][trial]]++
		}
	}
	return outcomes
}

// runBatch gives each trial fresh variables, and returns what each thread loaded.
func runBatch(access Access) *[2][batchSize]int32 {
	var (
		variables [batchSize][2]variable
		loaded    [2][batchSize]int32
		arrivals  atomic.Int64
		threads   sync.WaitGroup
	)
	for me := range 2 {
		threads.Go(func() {
			for trial := range batchSize {
				meet(&arrivals, trial)
				loaded[me][trial] = access(&variables[trial][me].value, &variables[trial][1-me].value)
			}
		})
	}
	threads.Wait()
	return &loaded
}

// meet lets two threads start a trial within nanoseconds of each other.
func meet(arrivals *atomic.Int64, trial int) {
	arrivals.Add(1)
	for spins := 1; arrivals.Load() < int64(2*(trial+1)); spins++ {
		if spins%4096 == 0 {
			runtime.Gosched() // the other thread may be waiting for this core
		}
	}
}
