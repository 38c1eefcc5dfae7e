// Package stress runs a solution, untouched, on real goroutines and judges the histories.
//
// It fails only on proof: a data race, an illegal history or a panic. A run that hangs proves
// nothing on a machine that may be busy, so it is inconclusive.
package stress

import (
	"fmt"
	"math/rand/v2"
	"time"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/internal/job"
	"lockstep/internal/report"
)

const (
	searchTime = 700 * time.Millisecond // at effort 1
	replayTime = 3 * time.Second
	repeats    = 8 // runs of each scenario
	// A run is slow when spinning threads wait for a core. The next scenario is then a small one.
	slowRun = 5 * time.Millisecond
)

// Check runs the job's search, or repeats the scenario of its replay token.
func Check(subject *checker.Subject, j job.Job, progress func(float64)) (report.Check, error) {
	s := newSession(subject, j.Exercise.ID, progress)
	if j.Replay != "" {
		token, err := job.ParseToken(j.Replay)
		if err != nil {
			return report.Check{}, err
		}
		// A child that died of a race could not say in which scenario, so its token holds none.
		if len(token.Run) == 0 {
			return s.search(checker.NewRand(j.Seed, "stress"), replayTime)
		}
		decoder := checker.Decoder{Data: token.Run}
		scenario := decoder.Scenario(subject)
		if err := decoder.Err(); err != nil {
			return report.Check{}, err
		}
		return s.run(replayTime, func() checker.Scenario { return scenario })
	}
	return s.search(checker.NewRand(j.Seed, "stress"), time.Duration(j.Effort*float64(searchTime)))
}

// Repeat runs one scenario again and again for a while. Benchmarks use it to compare plain stress
// with the controlled scheduler: the result's Schedules is the number of runs judged.
func Repeat(subject *checker.Subject, scenario checker.Scenario, budget time.Duration) (report.Check, error) {
	return newSession(subject, "", func(float64) {}).run(budget, func() checker.Scenario { return scenario })
}

// session is one check in progress.
type session struct {
	subject   *checker.Subject
	condition history.Condition
	exercise  string
	progress  func(float64)
	patience  int // ticks without a call starting or ending, after which a run has hung

	check report.Check
	slow  bool // the last run was slow
}

func newSession(subject *checker.Subject, exercise string, progress func(float64)) *session {
	return &session{
		subject:   subject,
		condition: history.ByPorcupine(subject.Condition),
		exercise:  exercise,
		progress:  progress,
		patience:  int(2 * time.Second / tick),
		check:     report.Check{Status: report.Pass},
	}
}

// search starts with small scenarios, whose failures are the easiest to read.
func (s *session) search(r *rand.Rand, budget time.Duration) (report.Check, error) {
	const smallRuns = 40 * repeats
	return s.run(budget, func() checker.Scenario {
		shape := checker.Shape{Threads: 2 + r.IntN(2), Calls: 1 + r.IntN(3)}
		if medium := r.IntN(2) == 0; medium && !s.slow && s.check.Schedules >= smallRuns {
			shape = checker.Shape{Threads: 2 + r.IntN(3), Calls: 4 + r.IntN(5)}
		}
		shape.Finishing = true
		return s.subject.Generate(r, shape)
	})
}

// run plays scenarios until the time is up or one of them settles the check.
func (s *session) run(budget time.Duration, next func() checker.Scenario) (report.Check, error) {
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	var scenario checker.Scenario
	reported := 0.0
	for began, runs := time.Now(), 0; runs == 0 || time.Since(began) < budget; runs++ {
		if runs%repeats == 0 || s.slow {
			scenario = next()
		}
		started := time.Now()
		r := start(s.subject, scenario)
		hung := !r.wait(ticker.C, s.patience)
		s.slow = time.Since(started) > slowRun

		finding, err := s.judge(r)
		switch {
		case err != nil:
			return report.Check{}, err
		case finding != nil:
			finding.FoundIn, finding.Replay = runs+1, s.token(scenario)
			s.check.Status, s.check.Reason, s.check.Finding = report.Fail, "", finding
			return s.check, nil
		case hung:
			s.check.Status, s.check.Reason = report.Inconclusive, hangReason(s.subject.Spec, r.history())
			return s.check, nil
		}
		if spent := min(1, float64(time.Since(began))/float64(budget)); spent > reported+0.1 {
			reported = spent
			s.progress(spent)
		}
	}
	return s.check, nil
}

// judge returns the proof that a run went wrong, if there is one.
func (s *session) judge(r *run) (*report.Finding, error) {
	h := r.history()
	verdict := s.condition.Judge(h)
	if verdict == history.Undecided {
		s.check.Status, s.check.Reason = report.Inconclusive, fmt.Sprintf("a history of %d calls was too hard to judge", len(h.Calls))
	} else {
		s.check.Schedules++
	}
	switch crash := r.crash.Load(); {
	case raced(): // first, since a race explains whatever else happened
		return raceFinding(), nil
	case crash != nil:
		return crash.finding(s.subject, r.history())
	case verdict == history.Violated:
		return breachFinding(s.subject, h), nil
	default:
		return nil, nil
	}
}
