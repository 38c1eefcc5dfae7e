// Package time stands in for the parts of the standard time that read the clock or wait.
package time

import (
	"math"
	"time"

	"lockstep/checker/sched"
)

func Now() time.Time {
	now := time.Duration(sched.Now())
	if sched.Tracing() {
		sched.Describe("time.Now() → " + now.String())
	}
	return At(int64(now))
}

func Since(t time.Time) time.Duration { return Now().Sub(t) }

func Until(t time.Time) time.Duration { return t.Sub(Now()) }

func Sleep(d time.Duration) {
	sched.SleepUntil(deadline(sched.Lasts(d)))
	if sched.Tracing() {
		sched.Describe("time.Sleep(" + d.String() + ")")
	}
}

// deadline is the virtual time d from now. It stops well short of overflow, so that the clock can
// run on after a sleep that was meant to be for ever.
func deadline(d time.Duration) int64 {
	const latest = math.MaxInt64 / 2
	now := sched.Peek()
	return now + max(0, min(int64(d), latest-now))
}
