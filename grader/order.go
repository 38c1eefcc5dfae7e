package grader

import (
	"context"
	"slices"
	"strings"
	"sync"

	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// verdicts holds the results of the checks that count.
type verdicts map[exercise.Check]report.Check

// runChecks runs the checks that need a child. They overlap, but which of them count depends on
// their verdicts alone, so the report is the same on any machine.
func (a *Attempt) runChecks(ctx context.Context, plan Settings) (verdicts, error) {
	ctx, cancel := context.WithCancel(ctx)
	s := stages{attempt: a, plan: plan, running: map[exercise.Check]*stage{}}
	s.results = verdicts{exercise.Build: {Status: report.Pass}, exercise.Rules: {Status: report.Pass}}
	defer a.noteReach(s.results)
	defer s.group.Wait()
	defer cancel()

	if a.exercise.ByTests() {
		return s.results, s.finish(ctx, exercise.Tests)
	}
	meanwhile, next := s.begin(ctx)
	s.start(ctx, meanwhile...)
	if err := s.finish(ctx, exercise.Sequential); err != nil || s.results[exercise.Sequential].Status == report.Fail {
		s.results.chargeToSchedules()
		s.foretell(ctx)
		return s.results, err
	}
	s.start(ctx, exercise.Schedules)
	if s.endBefore(meanwhile, exercise.Schedules) {
		s.start(ctx, next...)
	}
	err := s.finish(ctx, exercise.Schedules)
	if s.foretell(ctx); err != nil || s.results[exercise.Schedules].Status == report.Fail {
		return s.results, err
	}
	if err := s.finish(ctx, exercise.Progress, exercise.Stress, exercise.Cost); err != nil || s.results.benchIsMoot(a.exercise) {
		return s.results, err
	}
	if plan.DeferBench && !slices.Contains(plan.Skip, exercise.Bench) {
		s.results[exercise.Bench] = waived("it has not run yet")
		return s.results, nil
	}
	return s.results, s.finish(ctx, exercise.Bench)
}

// begin starts sequential. On the guess that the code is right, it gives the checks for a second core to
// run meanwhile, and those to run next if schedules is still under way.
func (s *stages) begin(ctx context.Context) (meanwhile, next []exercise.Check) {
	sameBuild, stress := []exercise.Check{exercise.Progress, exercise.Cost}, []exercise.Check{exercise.Stress}
	if s.plan.Failed != nil {
		s.hurry(ctx)
		return sameBuild, stress
	}
	s.start(ctx, exercise.Sequential)
	if slices.ContainsFunc(controlled, s.wants) {
		_, _ = s.attempt.binary(ctx, rewritten) // the checks report any error
	}
	if s.attempt.session.isCold() { // the build for stress would take every core for long
		return sameBuild, nil
	}
	return stress, []exercise.Check{exercise.Progress}
}

// foretell tells the verdict of schedules, if a cold build for stress is going to hold the report up.
func (s *stages) foretell(ctx context.Context) {
	verdict, known := s.results[exercise.Schedules]
	if !known || s.plan.Progress == nil || s.plan.Failed != nil || !s.wants(exercise.Stress) {
		return
	}
	s.group.Go(func() {
		select {
		case <-s.attempt.session.tools.Cold():
		case <-ctx.Done():
		}
		if s.attempt.session.isCold() {
			s.plan.Progress(Update{Exercise: s.attempt.exercise.ID, Check: exercise.Schedules, Fraction: 1, Early: verdict.Status})
		}
	})
}

// chargeToSchedules moves a failure that needs several threads out of sequential, which has found it.
func (v verdicts) chargeToSchedules() {
	found := v[exercise.Sequential]
	if f := found.Finding; f != nil && f.NeedsThreads {
		f.Replay = strings.Replace(f.Replay, ":"+string(exercise.Sequential)+":", ":"+string(exercise.Schedules)+":", 1)
		v[exercise.Schedules] = report.Check{Status: report.Fail, Finding: f, Schedules: f.FoundIn}
		found.Status, found.Finding = report.Pass, nil
		v[exercise.Sequential] = found
	}
}

// benchIsMoot reports whether the code has already lost whatever bench could give it.
func (v verdicts) benchIsMoot(e exercise.Exercise) bool {
	return v[exercise.Stress].Status == report.Fail || slices.ContainsFunc(e.Promises, func(p exercise.Promise) bool {
		return p.Defining && v[p.Check].Status == report.Fail && !v[p.Check].Keeps(p)
	})
}

// list gives every check of e in order, and says why those without a verdict were skipped.
func (v verdicts) list(e exercise.Exercise, plan Settings) []report.Check {
	var checks []report.Check
	var failed exercise.Check
	for _, name := range e.Checks() {
		check, ran := v[name]
		switch {
		case ran && check.Status == report.Fail && failed == "":
			failed = name
		case !ran && slices.Contains(plan.Skip, name):
			check = waived("it was left out on request")
		case !ran:
			check = report.Check{Status: report.Skip, Reason: string(failed) + " failed"}
		}
		check.Name = name
		checks = append(checks, check)
	}
	return checks
}

func waived(reason string) report.Check {
	return report.Check{Status: report.Skip, Waived: true, Reason: reason}
}

// stages runs the checks of one grading in the background.
type stages struct {
	attempt *Attempt
	plan    Settings
	group   sync.WaitGroup
	running map[exercise.Check]*stage
	results verdicts
	herald  herald
}

type stage struct {
	done   chan struct{}
	result report.Check
	err    error
}

func (s *stages) wants(check exercise.Check) bool {
	return !slices.Contains(s.plan.Skip, check) && slices.Contains(s.attempt.exercise.Checks(), check)
}

// start begins those of the checks that are wanted and have not begun.
func (s *stages) start(ctx context.Context, checks ...exercise.Check) {
	for _, check := range checks {
		if s.running[check] != nil || !s.wants(check) {
			continue
		}
		st := &stage{done: make(chan struct{})}
		s.running[check] = st
		s.group.Go(func() {
			defer close(st.done)
			st.result, st.err = s.attempt.run(ctx, s.plan, check)
			s.herald.announce(s.attempt, s.plan, check, st.result)
		})
	}
}

// ended is closed once a check is not running.
func (s *stages) ended(check exercise.Check) <-chan struct{} {
	if st := s.running[check]; st != nil {
		return st.done
	}
	idle := make(chan struct{})
	close(idle)
	return idle
}

// endBefore waits until some checks have all ended, and reports true, or until their rival has.
func (s *stages) endBefore(checks []exercise.Check, rival exercise.Check) bool {
	for _, check := range checks {
		select {
		case <-s.ended(check):
		case <-s.ended(rival):
			return false
		}
	}
	return true
}

// finish runs checks side by side, and makes their verdicts count.
func (s *stages) finish(ctx context.Context, checks ...exercise.Check) error {
	s.start(ctx, checks...)
	for _, check := range checks {
		if st := s.running[check]; st != nil {
			<-st.done
			if st.err != nil {
				return st.err
			}
			s.results[check] = st.result
		}
	}
	return nil
}
