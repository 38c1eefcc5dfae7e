package selftest

import (
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

const counter = `package counter
import "coursework/util"
type C struct{ n util.Int }
func New(int) *C { return new(C) }
func (c *C) Next(int) int {
	return int(c.n.Add(1) - 1)
}
`

func TestRunTellsWhatIsExpectedFromWhatIsNot(t *testing.T) {
	const lossy = "-- replace --\nreturn int(c.n.Add(1) - 1)\n-- with --\nn := c.n.Load(); c.n.Store(n + 1); return int(n)\n"
	tree := fstest.MapFS{}
	for name, text := range map[string]string{
		"util/u.go":                             "package util\nimport \"sync/atomic\"\ntype Int = atomic.Int64",
		"warmup/counter/c.go":                   counter,
		"second/bad/warmup/counter/c.go":        "package main",
		"mutants/warmup/counter/caught.txtar":   "Loses.\nkind: consistency\ncheck: schedules\n" + lossy,
		"mutants/warmup/counter/early.txtar":    "Loses.\nkind: progress\ncheck: progress\npromise: lock-free\n" + lossy,
		"mutants/warmup/counter/harmless.txtar": "Right.\nkind: rule\ncheck: rules\nfrom: warmup/counter\n",
		"mutants/warmup/counter/kind.txtar":     "Broken.\nkind: rule\ncheck: build\n-- c.go --\npackage\n",
		"mutants/warmup/counter/renamed.txtar":  "No New.\nkind: build\ncheck: build\nfrom: second/bad/warmup/counter\n",
		"mutants/warmup/counter/skipped.txtar":  "Loses.\nkind: race\ncheck: stress\n" + lossy,
		"mutants/warmup/counter/typo.txtar":     "Loses.\nkind: progress\ncheck: progress\npromise: lockfree\n" + lossy,
	} {
		tree[name] = &fstest.MapFile{Data: []byte(text)}
	}
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, tree))
	e := exercise.Exercise{ID: "warmup/counter", Family: "counter", Allows: exercise.Atomics}
	e.Promises = []exercise.Promise{{Check: exercise.Progress, Property: "lock-free", Bound: 100_000, Points: 5}}
	told := 0
	summary, err := Run(t.Context(), Options{
		Reference: dir, Exercises: []exercise.Exercise{e}, Seeds: 2, FirstSeed: 7, Effort: 0.02,
		Skip: []exercise.Check{exercise.Stress}, Progress: func(Case) { told++ },
	})
	require.NoError(t, err)

	want := map[string]string{
		"reference": "", "starter": "", "edited solution Next": "", "mutant caught": "", "mutant renamed": "", "mutant skipped": "",
		"second solution bad": "seed 8: it should get full marks, but it failed build",
		"mutant early":        "it should break lock-free with progress, but it failed schedules with consistency",
		"mutant harmless":     "it should fail rules with rule, but it passed",
		"mutant kind":         "it should fail build with rule, but it failed build with build",
		"mutant typo":         `typo.txtar: the progress check of warmup/counter has no promise "lockfree"`,
	}
	require.Len(t, summary.Cases, len(want))
	assert.Equal(t, len(want), told)
	for _, c := range summary.Cases {
		problem := want[strings.TrimPrefix(c.String(), e.ID+" ")]
		assert.Contains(t, strings.Join(c.Problems, "\n"), problem, c.String())
		assert.Equal(t, problem == "", len(c.Problems) == 0, "%s: %v", c, c.Problems)
		assert.Equal(t, c.Name == "skipped", c.Skipped, c.String())
	}
	assert.Equal(t, []string{"no mutant of warmup/counter breaks its promise lock-free"}, summary.Gaps)
	assert.False(t, summary.OK())
}

func TestMarginsAndGaps(t *testing.T) {
	e := exercise.Exercise{ID: "a/b", Promises: []exercise.Promise{{Check: exercise.Cost, Property: "flat", Bound: 10}}}
	measured := func(role Role, status report.Status, value float64, atLeast bool) Case {
		promise := report.Promise{Name: "flat", Status: status, Measured: value, Bound: 10, AtLeast: atLeast}
		return Case{Role: role, Results: []report.Exercise{{Checks: []report.Check{report.Promised(exercise.Cost, []report.Promise{promise})}}}}
	}
	ceiling := []Case{
		measured(Reference, report.Pass, 3, false), measured(Second, report.Pass, 5, false),
		measured(Mutant, report.Fail, 40, false), measured(Mutant, report.Fail, 20, false), measured(Mutant, report.Pass, 9, false),
	}
	assert.Equal(t, []Margin{{Exercise: "a/b", Promise: "flat", Bound: 10, WorstCorrect: new(5.0), BestMutant: new(20.0)}}, margins(e, ceiling))
	assert.Empty(t, gaps(e, ceiling, nil))
	assert.Equal(t, []string{"a/b has 2 of the 3 mutants that every exercise needs"}, gaps(e, ceiling[:4], nil))

	floor := []Case{
		measured(Reference, report.Pass, 30, true), measured(Second, report.Pass, 20, true),
		measured(Mutant, report.Fail, 1, true), measured(Mutant, report.Fail, 2, true),
	}
	assert.Equal(t, []Margin{{Exercise: "a/b", Promise: "flat", Bound: 10, AtLeast: true, WorstCorrect: new(20.0), BestMutant: new(2.0)}}, margins(e, floor))
}
