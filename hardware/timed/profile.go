package timed

import (
	"bytes"
	"math/rand/v2"
	"runtime"
	"runtime/pprof"
	"strings"
	"time"

	"lockstep/checker/failure"
)

// profileTick is the period of Go's CPU profiler, so that a wait weighs as much as one of its samples.
const profileTick = 10 * time.Millisecond

// Profile watches the slice's threads for its duration. It gives a CPU profile, which is empty where
// the system has none, and for each tick at which all of them slept, one line at which they did. It
// does not wait for them, so it serves for code that hangs, and the caller must be about to exit.
func (s Slice) Profile(r *rand.Rand) (cpu []byte, waits []failure.Site) {
	var profile bytes.Buffer
	_ = pprof.StartCPUProfile(&profile) // it fails only if one is under way
	running := s
	running.Duration *= 2
	go running.Run(r)
	for began := time.Now(); time.Since(began) < s.Duration; {
		time.Sleep(profileTick)
		if site, ok := allAsleep(); ok {
			waits = append(waits, site)
		}
	}
	pprof.StopCPUProfile()
	return profile.Bytes(), waits
}

// allAsleep reports whether the code under test has goroutines and all are parked. It prefers the line
// of one in time.Sleep, which the others are likely to be waiting for.
func allAsleep() (at failure.Site, ok bool) {
	records := make([]runtime.StackRecord, 2*runtime.NumGoroutine()+8)
	n, complete := runtime.GoroutineProfile(records)
	if !complete {
		return at, false
	}
	for _, record := range records[:n] {
		switch site, parked, sleeps := stateOf(record); {
		case site.File == "":
		case !parked:
			return at, false
		case sleeps || at.File == "":
			at = site
		}
	}
	return at, at.File != ""
}

func stateOf(record runtime.StackRecord) (site failure.Site, parked, sleeps bool) {
	frames := runtime.CallersFrames(record.Stack())
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		parked, sleeps = parked || frame.Function == "runtime.gopark", sleeps || frame.Function == "time.Sleep"
		if _, file, ok := strings.Cut(frame.File, failure.SourceRoot); ok {
			return failure.Site{File: file, Line: frame.Line}, parked, sleeps
		}
	}
	return site, parked, sleeps
}
