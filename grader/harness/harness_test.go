package harness

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/pelletier/go-toml/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/progress"
	"lockstep/checker/sim/atomic"
	"lockstep/families"
	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/hardware/cost"
	"lockstep/internal/exercise"
)

// The parent never links the engines, so it has a list of its own.
func TestTheCatalogueListsThePromisesOfTheEngines(t *testing.T) {
	text, err := os.ReadFile("../../assignments/promises.toml")
	require.NoError(t, err)
	var listed map[exercise.Check]map[string]struct{ Bound float64 }
	require.NoError(t, toml.Unmarshal(text, &listed))

	for check, promises := range map[exercise.Check][]checker.Promise{
		exercise.Progress: append(progress.General(),
			progress.WaitFreeConsensus, progress.FCFS(), progress.ReadersShare(0), progress.NoWriterStarves(0), progress.Parallel(nil)),
		exercise.Cost: append(cost.General(), cost.Local(nil), cost.Disjoint(nil), cost.DisjointButClock(nil), cost.Apart(checker.Scenario{})),
	} {
		judged := map[string]bool{}
		for _, p := range promises {
			judged[p.Name] = true
			if assert.Contains(t, listed[check], p.Name) {
				assert.Equal(t, p.Bound, listed[check][p.Name].Bound, p.Name)
			}
		}
		for name := range listed[check] {
			assert.True(t, judged[name], "no engine judges %q", name)
		}
	}
}

type counter interface{ Next() int }

type model struct{ next int }

func (m *model) Next() int { m.next++; return m.next - 1 }

// retrying is lock-free, but not wait-free.
type retrying struct{ next atomic.Int64 }

func (c *retrying) Next() int {
	for {
		if n := c.next.Load(); c.next.CompareAndSwap(n, n+1) {
			return int(n)
		}
	}
}

func familyOf(ops ...checker.Op[counter]) families.Family {
	object := checker.Object[counter]{Name: "counter", Model: func(int) counter { return new(model) }, Ops: ops}
	return families.Family{Target: object.Bind(func(int) counter { return new(retrying) })}
}

func plain() families.Family { return familyOf(checker.Ask("Next", counter.Next)) }

func jobFor(check exercise.Check, options string, promises ...exercise.Promise) job.Job {
	e := exercise.Exercise{ID: "mine/tally", Family: "tally", Options: json.RawMessage(options), Promises: promises}
	return job.Job{Exercise: e, Check: check, Effort: 0.01}
}

func TestAnInstructorsMistakeIsAnErrorThatNamesItsPlace(t *testing.T) {
	withOptions := func() families.Family {
		return families.With(func(struct{ Width int }) families.Family { return plain() })
	}
	faulty := func() families.Family {
		return familyOf(checker.Ask("Next", func(counter) *int { return nil }))
	}
	unknown := exercise.Promise{Check: exercise.Progress, Property: "prompt"}
	for name, tc := range map[string]struct {
		bind func() families.Family
		job  job.Job
		says string
	}{
		"an option of a family that has none": {plain, jobFor(exercise.Sequential, `{"width": 2}`), `^assignments/mine/tally/exercise.toml: .*"width"`},
		"a misspelt option":                   {withOptions, jobFor(exercise.Sequential, `{"wdth": 2}`), `^assignments/mine/tally/exercise.toml: .*"wdth"`},
		"an option of the wrong type":         {withOptions, jobFor(exercise.Sequential, `{"width": "2"}`), `(?i)^assignments/mine/tally/exercise.toml: .*width`},
		"an unknown promise":                  {plain, jobFor(exercise.Progress, "", unknown), `^assignments/mine/tally/exercise.toml: .*"prompt"`},
		"the same, in an earlier check":       {plain, jobFor(exercise.Schedules, "", unknown), `^assignments/mine/tally/exercise.toml: .*"prompt"`},
		"a faulty description":                {faulty, jobFor(exercise.Sequential, ""), `harness_test.go:\d+: Next: its result cannot be compared`},
	} {
		t.Run(name, func(t *testing.T) {
			reply := serve(tc.bind, tc.job, func(float64) {})
			assert.Nil(t, reply.Check, "there is no verdict on the student")
			assert.Regexp(t, tc.says, reply.Error)
		})
	}
}

func TestATokenReplaysOnlyItsOwnPromise(t *testing.T) {
	j := jobFor(exercise.Progress, "",
		exercise.Promise{Check: exercise.Progress, Property: "lock-free", Bound: 500},
		exercise.Promise{Check: exercise.Progress, Property: "wait-free", Bound: 500})
	first := serve(plain, j, func(float64) {})
	require.Empty(t, first.Error)
	require.Len(t, first.Check.Promises, 2)
	assert.Equal(t, report.Pass, first.Check.Promises[0].Status)
	found := first.Check.Promises[1].Finding
	require.NotNil(t, found)

	j.Replay, found.FoundIn = found.Replay, 0
	again := serve(plain, j, func(float64) {})
	require.Empty(t, again.Error)
	require.Len(t, again.Check.Promises, 1)
	assert.Equal(t, found, again.Check.Promises[0].Finding)

	j.Exercise.Promises = j.Exercise.Promises[:1]
	assert.Contains(t, serve(plain, j, func(float64) {}).Error, "a promise that mine/tally does not make")
}
