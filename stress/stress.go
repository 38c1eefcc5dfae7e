// Package stress runs an implementation on real goroutines and judges the histories.
//
// It fails only on proof: a data race, an illegal history or a panic. A run that hangs proves
// nothing on a machine that may be busy, so it is inconclusive.
package stress

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"time"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
)

const (
	searchTime = 700 * time.Millisecond // at effort 1
	replayTime = 3 * time.Second
	repeats    = 8 // runs of each scenario
	// A run is slow when spinning threads wait for a core. The next scenario is then a small one.
	slowRun = 5 * time.Millisecond
	// Short runs end early once there are leastRuns, and staleness times as many as it took to reach the last new block.
	leastRuns, staleness = 1_000, 3
)

// Check runs random scenarios, or repeats the one of a replay token. The code must use Go's own sync
// and sync/atomic, not the stand-ins. Races show only in a build with -race.
func Check(target *checker.Target, o checker.Options) (checker.Result, error) {
	s, random := newSession(target, o.Progress), checker.NewRand(o.Seed, "stress")
	budget := time.Duration(cmp.Or(o.Effort, 1) * float64(searchTime))
	switch {
	case o.Narrow:
		return s.run(budget, s.short(random))
	case o.Replay == "":
		s.enough = int(leastRuns * max(o.Effort, 1))
		return s.search(random, budget)
	}
	// A process that died of a race could not say in which scenario, so its token holds none.
	decoder := checker.NewDecoder(o.Replay)
	if decoder.Err() == nil {
		return s.search(random, replayTime)
	}
	scenario := decoder.Scenario(target)
	if err := decoder.Err(); err != nil {
		return checker.Result{}, err
	}
	return s.run(replayTime, func() checker.Scenario { return scenario })
}

// session is one check in progress.
type session struct {
	target    *checker.Target
	condition history.Condition
	progress  func(float64) // may be nil
	idleTicks int           // without a call starting or ending, after which a run has hung

	enough int // short runs, if they reach nothing new; 0 means that only time ends them

	blocks, newsAt int // how many have been entered, and by which run

	result checker.Result
	slow   bool // the last run was slow
	hung   bool // or never ended
}

func newSession(target *checker.Target, progress func(float64)) *session {
	return &session{target: target, condition: history.ByPorcupine(target.Condition), progress: progress, idleTicks: int(2 * time.Second / tick)}
}

// search starts with short scenarios, whose failures are the easiest to read, and ends with long ones.
func (s *session) search(r *rand.Rand, budget time.Duration) (checker.Result, error) {
	began, long := time.Now(), time.Duration(longShare*float64(budget))
	if long <= windingUp {
		long = 0
	}
	result, err := s.run(budget-long, s.short(r))
	if err != nil || result.Failure != nil || s.hung {
		return result, err
	}
	return s.runLong(r, min(long, budget-time.Since(began))-windingUp)
}

func (s *session) short(r *rand.Rand) func() checker.Scenario {
	const smallRuns = 40 * repeats
	return func() checker.Scenario {
		shape := checker.Shape{Threads: 2 + r.IntN(2), Calls: 1 + r.IntN(3)}
		if medium := r.IntN(2) == 0; medium && !s.slow && s.result.Runs >= smallRuns {
			shape = checker.Shape{Threads: 2 + r.IntN(3), Calls: 4 + r.IntN(5)}
		}
		shape.Finishing = true
		return s.target.Generate(r, shape)
	}
}

// stale reports whether so many runs are enough. Of code that reports no blocks, that cannot be told.
func (s *session) stale(runs int) bool {
	if blocks := blocksEntered(); blocks > s.blocks {
		s.blocks, s.newsAt = blocks, runs
	}
	return s.enough > 0 && s.blocks > 0 && runs >= max(s.enough, staleness*s.newsAt)
}

// run plays scenarios until the time is up or one of them settles the check.
func (s *session) run(budget time.Duration, next func() checker.Scenario) (checker.Result, error) {
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	var scenario checker.Scenario
	reported := 0.0
	for began, runs := time.Now(), 0; runs == 0 || time.Since(began) < budget && !s.stale(runs); runs++ {
		if runs%repeats == 0 || s.slow {
			scenario = next()
		}
		started := time.Now()
		r := start(s.target, scenario)
		s.hung = !r.wait(ticker.C, s.idleTicks)
		s.slow = time.Since(started) > slowRun

		finding, err := s.judge(r)
		switch {
		case err != nil:
			return checker.Result{}, err
		case finding != nil:
			finding.FoundIn, finding.Replay = runs+1, s.token(scenario)
			s.result.Inconclusive, s.result.Failure = "", finding
			return s.result, nil
		case s.hung:
			s.result.Inconclusive = hangReason(s.target.Spec, r.history())
			return s.result, nil
		}
		if spent := min(1, float64(time.Since(began))/float64(budget)); spent > reported+0.1 && s.progress != nil {
			reported = spent
			s.progress(spent)
		}
	}
	return s.result, nil
}

// judge returns the proof that a run went wrong, if there is one.
func (s *session) judge(r *run) (*failure.Failure, error) {
	h := r.history()
	verdict := s.condition.Judge(h)
	if verdict == history.Undecided {
		s.result.Inconclusive = fmt.Sprintf("a history of %d calls was too hard to judge", len(h.Calls))
	} else {
		s.result.Runs++
	}
	switch crash := r.crash.Load(); {
	case raced(): // first, since a race explains whatever else happened
		return raceFinding(), nil
	case crash != nil:
		return crash.finding(s.target, r.history())
	case verdict == history.Violated:
		return breachFinding(s.target, h), nil
	default:
		return nil, nil
	}
}
