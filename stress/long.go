package stress

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"time"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
)

// A short run is over before its threads have been preempted, or have done anything that comes once in
// a thousand calls. Long runs look for the races and panics that hide there. Their histories are too
// long to judge.

const (
	longShare   = 0.4 // of the time
	longThreads = 8   // at most; more than the cores of many machines, so that some are preempted
	// The calls of each thread double from run to run, as far as the time and the object's limit allow.
	fewestCalls = 64
	windingUp   = 50 * time.Millisecond // for the threads of the last run to quit in
)

// pausing is set for every other long run. It is plain and hidden from the race detector, so that it orders nothing.
var pausing bool

//go:norace
func setPausing(on bool) { pausing = on }

// Pause stands between two statements of code for stress, and now and then yields. Few cores would
// otherwise seldom have more than two threads in the middle of a call.
//
//go:norace
func Pause() {
	const oneIn = 16
	if pausing && rand.IntN(oneIn) == 0 {
		runtime.Gosched()
	}
}

// runLong makes long runs until the time is up.
func (s *session) runLong(random *rand.Rand, budget time.Duration) (checker.Result, error) {
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	defer setPausing(false)
	deadline := time.Now().Add(budget)
	for calls := fewestCalls; time.Now().Before(deadline); {
		began := time.Now()
		threads := min(3+random.IntN(longThreads-2), s.target.Limits.Threads)
		scenario := s.target.Generate(random, checker.Shape{Threads: threads, Calls: calls, Even: true, Finishing: true})
		if scenario.Calls() > s.target.Limits.Calls || !s.target.Accepts(scenario) {
			calls = max(calls/2, 1)
			continue
		}
		setPausing(!pausing)
		r := start(s.target, scenario)
		if !r.waitUntil(ticker.C, deadline) {
			r.overdue.advance()
			r.waitUntil(ticker.C, time.Now().Add(windingUp))
		}
		if finding, err := s.judgeLong(r); finding != nil || err != nil {
			if finding != nil { // the scenario is too long for a token, so a replay searches anew
				finding.FoundIn, finding.Replay = s.result.Runs+1, failure.Token(nil)
			}
			s.result.Inconclusive, s.result.Failure = "", finding
			return s.result, err
		}
		const growth = 4 // of the time, if it is quadratic in the calls
		if growth*time.Since(began) < time.Until(deadline) {
			calls = max(min(2*calls, s.target.Limits.Calls/threads), 1)
		}
	}
	return s.result, nil
}

func (s *session) judgeLong(r *run) (*failure.Failure, error) {
	if raced() {
		return raceFinding(), nil
	}
	crash := r.crash.Load()
	if crash == nil {
		return nil, nil
	}
	h := r.history()
	h.Calls = slices.DeleteFunc(h.Calls, func(c history.Call) bool { return c.End < crash.start || c.Start > crash.start })
	finding, err := crash.finding(s.target, h)
	if err == nil {
		finding.Message += " This came late in a long run, whose earlier calls are left out."
	}
	return finding, err
}

// waitUntil reports whether the run has ended by the deadline, or has raced.
func (r *run) waitUntil(ticks <-chan time.Time, deadline time.Time) bool {
	for !raced() {
		select {
		case <-r.done:
			return true
		case <-ticks:
		}
		if time.Now().After(deadline) {
			return false
		}
	}
	return true
}

// quitTogether waits a moment for all other threads to come to rest too, and reports whether they have.
// If not, one of them may be waiting for this thread's next call.
func (r *run) quitTogether() bool {
	all := int64(len(r.threads))
	r.resting.Add(1)
	for began := time.Now(); ; time.Sleep(tick / 4) {
		resting := r.resting.Load()
		if resting >= all {
			return true
		}
		if time.Since(began) > 2*tick && r.resting.CompareAndSwap(resting, resting-1) {
			return false
		}
	}
}
