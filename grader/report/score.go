package report

import (
	"cmp"
	"slices"

	"lockstep/internal/exercise"
)

// Scored gives the result of an exercise from the results of its checks.
func Scored(e exercise.Exercise, checks []Check) Exercise {
	score := exercise.Round(points(e, checks))
	result := Exercise{ID: e.ID, Status: Pass, Score: &score, MaxScore: e.MaxPoints(), Checks: checks}
	for _, name := range e.Checks() {
		check := find(checks, name)
		result.Provisional = result.Provisional || check.Pending()
		if !check.keepsPoints() {
			result.Status = Fail
		}
	}
	return result
}

// Absent is the result of an exercise that was not handed in.
func Absent(e exercise.Exercise, reason string) Exercise {
	return Exercise{ID: e.ID, Status: Missing, Score: new(0.0), MaxScore: e.MaxPoints(), Reason: reason, Checks: []Check{}}
}

// Ungraded is the result after a fault of ours or of the machine. It has no score.
func Ungraded(e exercise.Exercise, reason string) Exercise {
	return Exercise{ID: e.ID, Status: Error, MaxScore: e.MaxPoints(), Reason: reason, Checks: []Check{}}
}

// Total adds up exercises. One without a score is left out of both sums, or it would read as a zero.
func Total(version string, seed uint64, exercises []Exercise) Report {
	r := Report{Format: Format, Version: version, Seed: seed, Exercises: exercises}
	for _, e := range exercises {
		r.Go = cmp.Or(r.Go, find(e.Checks, exercise.Build).Go)
		r.Provisional = r.Provisional || e.Provisional || e.Score == nil
		if e.Score != nil {
			r.Score = exercise.Round(r.Score + *e.Score)
			r.MaxScore = exercise.Round(r.MaxScore + e.MaxScore)
		}
	}
	return r
}

func points(e exercise.Exercise, checks []Check) float64 {
	kept := func(name exercise.Check) bool {
		return find(checks, name).keepsPoints() || !slices.Contains(e.Checks(), name)
	}
	if !kept(exercise.Build) || !kept(exercise.Rules) || !kept(exercise.Sequential) {
		return 0
	}
	if !kept(exercise.Schedules) || !kept(exercise.Stress) {
		return e.SequentialPoints()
	}
	promised := 0.0
	for _, p := range e.Promises {
		switch {
		case find(checks, p.Check).Keeps(p):
			promised += p.Points
		case p.Defining:
			return e.SequentialPoints()
		}
	}
	if slices.ContainsFunc(checks, Check.showsWrongCode) {
		promised = 0
	}
	return e.SequentialPoints() + e.SafetyPoints() + promised
}

// find gives the zero Check for one that did not report, and that has not passed.
func find(checks []Check, name exercise.Check) Check {
	if i := slices.IndexFunc(checks, func(c Check) bool { return c.Name == name }); i >= 0 {
		return checks[i]
	}
	return Check{}
}

// Pending reports whether c keeps points that it has not tested.
func (c Check) Pending() bool {
	return c.Waived || slices.ContainsFunc(c.Promises, func(p Promise) bool { return p.Status == Skip })
}

func (c Check) keepsPoints() bool { return c.Status == Pass || c.Status == Inconclusive || c.Waived }

// Keeps reports whether c leaves one of its promises the points.
func (c Check) Keeps(promise exercise.Promise) bool {
	if i := slices.IndexFunc(c.Promises, func(p Promise) bool { return p.Name == promise.Name() }); i >= 0 {
		return c.Promises[i].Status != Fail
	}
	return c.Waived || c.Status == Inconclusive
}

// showsWrongCode reports whether c, in judging a promise, met a failure that is no matter of
// progress or cost. A test stands alone, whatever it meets.
func (c Check) showsWrongCode() bool {
	return c.Name != exercise.Tests && slices.ContainsFunc(c.Findings(), func(f *Finding) bool {
		return slices.Contains([]Kind{KindResult, KindPanic, KindDeadlock, KindExclusion, KindConsistency, KindRace}, f.Kind)
	})
}

// Findings lists the check's own finding and those of its promises.
func (c Check) Findings() []*Finding {
	findings := []*Finding{c.Finding}
	for _, p := range c.Promises {
		findings = append(findings, p.Finding)
	}
	return slices.DeleteFunc(findings, func(f *Finding) bool { return f == nil })
}
