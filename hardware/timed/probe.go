package timed

import "time"

// longestTick is more than an interrupt takes, and less than a scheduler gives another process.
const longestTick = 200 * time.Microsecond

// Probe tells whether the machine has a free core for each of so many threads. They do nothing
// but watch the clock, so a jump in it is time lost to another process, a cgroup's throttle or a
// hypervisor. The result is the share of the time for which the worst-off thread ran.
func Probe(threads int, duration time.Duration) float64 {
	defer takeCores(threads)()
	start, shares := newStart(threads), make(chan float64, threads)
	for range threads {
		go func() {
			began := start.await()
			shares <- watch(func() time.Duration { return time.Since(began) }, duration)
		}()
	}
	worst := 1.0
	for range threads {
		worst = min(worst, <-shares)
	}
	return worst
}

func watch(clock func() time.Duration, duration time.Duration) (share float64) {
	var last, ran time.Duration
	for last < duration {
		now := clock()
		if now-last <= longestTick {
			ran += now - last
		}
		last = now
	}
	return float64(ran) / float64(last)
}
