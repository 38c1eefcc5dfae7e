package report

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/internal/exercise"
)

var (
	defining = exercise.Promise{Check: exercise.Progress, Property: "lock-free", Points: 3, Defining: true}
	extra    = exercise.Promise{Check: exercise.Cost, Property: "local", Points: 1.5}
	speed    = exercise.Promise{Check: exercise.Bench, Property: "fast", Points: 0.5}
	sample   = exercise.Exercise{ID: "a/b", Promises: []exercise.Promise{defining, extra, speed}}

	failed  = Check{Status: Fail, Finding: &Finding{}}
	blocked = Check{Status: Skip}
	skipped = Check{Status: Skip, Waived: true}
)

type changes map[exercise.Check]Check

func broken(p exercise.Promise, kind Kind) Check {
	return Promised(p.Check, []Promise{{Name: p.Name(), Status: Fail, Finding: &Finding{Kind: kind}}})
}

// checksOf gives passes, but for the changes.
func checksOf(e exercise.Exercise, changed changes) (checks []Check) {
	for _, name := range e.Checks() {
		check, ok := changed[name]
		if !ok {
			check.Status = Pass
			for _, p := range e.PromisesOf(name) {
				check.Promises = append(check.Promises, Promise{Name: p.Name(), Status: Pass})
			}
		}
		check.Name = name
		checks = append(checks, check)
	}
	return checks
}

func TestScored(t *testing.T) {
	for name, tc := range map[string]struct {
		changed     changes
		score       float64
		status      Status
		provisional bool
	}{
		"right work gets everything":            {nil, 10, Pass, false},
		"build is a gate":                       {changes{exercise.Build: failed}, 0, Fail, false},
		"rules are a gate":                      {changes{exercise.Rules: failed}, 0, Fail, false},
		"wrong on one thread earns nothing":     {changes{exercise.Sequential: failed, exercise.Schedules: blocked}, 0, Fail, false},
		"a bad schedule leaves sequential":      {changes{exercise.Schedules: failed}, 2, Fail, false},
		"so does a failure under stress":        {changes{exercise.Stress: failed}, 2, Fail, false},
		"so does a defining promise":            {changes{exercise.Progress: broken(defining, KindProgress)}, 2, Fail, false},
		"another promise costs its own":         {changes{exercise.Cost: broken(extra, KindCost)}, 8.5, Fail, false},
		"wrong code earns no promise":           {changes{exercise.Cost: broken(extra, KindPanic)}, 5, Fail, false},
		"inconclusive keeps its points":         {changes{exercise.Stress: {Status: Inconclusive}, exercise.Bench: {Status: Inconclusive}}, 10, Pass, false},
		"a waived check keeps them, for now":    {changes{exercise.Stress: skipped, exercise.Progress: skipped}, 10, Pass, true},
		"as does a promise that was not judged": {changes{exercise.Bench: Promised(exercise.Bench, []Promise{{Name: "fast", Status: Skip}})}, 10, Pass, true},
		"a waiver hides no failure":             {changes{exercise.Sequential: skipped, exercise.Schedules: failed}, 2, Fail, true},
		"a silent check has not passed":         {changes{exercise.Schedules: {}}, 2, Fail, false},
	} {
		t.Run(name, func(t *testing.T) {
			got := Scored(sample, checksOf(sample, tc.changed))
			assert.Equal(t, tc.score, *got.Score)
			assert.Equal(t, tc.status, got.Status)
			assert.Equal(t, tc.provisional, got.Provisional)
		})
	}
}

func TestWithoutPromisesSafetyIsWorthTheRest(t *testing.T) {
	e := exercise.Exercise{ID: "a/b"}
	assert.Equal(t, 10.0, *Scored(e, checksOf(e, nil)).Score)
	assert.Equal(t, 2.0, *Scored(e, checksOf(e, changes{exercise.Stress: failed})).Score)
}

func TestOneMoreFailureNeverRaisesAScore(t *testing.T) {
	failures := changes{
		exercise.Build: failed, exercise.Rules: failed, exercise.Sequential: failed, exercise.Schedules: failed, exercise.Stress: failed,
		exercise.Progress: broken(defining, KindProgress), exercise.Cost: broken(extra, KindRace), exercise.Bench: broken(speed, KindSpeed),
	}
	names := slices.Sorted(maps.Keys(failures))
	r := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		changed, before := changes{}, 10.0
		for _, i := range r.Perm(len(names)) {
			changed[names[i]] = failures[names[i]]
			score := *Scored(sample, checksOf(sample, changed)).Score
			require.LessOrEqual(t, score, before, "%v", changed)
			require.Less(t, score, 10.0)
			before = score
		}
	}
}

func TestAnErrorIsNeverAZero(t *testing.T) {
	total := Total("v", 1, []Exercise{Scored(sample, checksOf(sample, nil)), Absent(sample, ""), Ungraded(sample, "disk full")})
	assert.Nil(t, total.Exercises[2].Score)
	assert.Equal(t, 10.0, total.Score)
	assert.Equal(t, 20.0, total.MaxScore)
	assert.True(t, total.Provisional)
}
