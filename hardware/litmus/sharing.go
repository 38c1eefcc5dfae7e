package litmus

import (
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// Sharing is the cost of an increment when each of two threads has a counter of its own.
type Sharing struct {
	Distance    int     // between the counters, in bytes
	Increments  int     // by both threads together
	Nanoseconds float64 // for one increment, in the median run
}

const (
	counterBytes     = 8
	incrementsPerRun = 500_000
)

// FalseSharing times each distance, a multiple of 8, in turn for about the given time in all.
func FalseSharing(distances []int, duration time.Duration) []Sharing {
	runs := make([][]time.Duration, len(distances))
	for deadline := time.Now().Add(duration); runs[0] == nil || time.Now().Before(deadline); {
		for i, distance := range distances {
			runs[i] = append(runs[i], increment(distance))
		}
	}
	var results []Sharing
	for i, times := range runs {
		slices.Sort(times)
		results = append(results, Sharing{
			Distance:    distances[i],
			Increments:  2 * incrementsPerRun * len(times),
			Nanoseconds: float64(times[len(times)/2]) / incrementsPerRun,
		})
	}
	return results
}

func increment(distance int) time.Duration {
	// Go gives so large an object pages of its own, so the first counter starts a cache line.
	counters := make([]atomic.Int64, 1<<13+distance/counterBytes)
	var (
		arrivals atomic.Int64
		threads  sync.WaitGroup
		took     [2]time.Duration
	)
	for me := range 2 {
		threads.Go(func() {
			counter := &counters[me*distance/counterBytes]
			meet(&arrivals, 0)
			began := time.Now()
			for range incrementsPerRun {
				counter.Add(1)
			}
			took[me] = time.Since(began)
		})
	}
	threads.Wait()
	return (took[0] + took[1]) / 2
}
