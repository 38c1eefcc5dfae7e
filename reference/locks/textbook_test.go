// Package locks holds the reference spin locks, and the test that the cache model ranks them as
// the textbook does.
package locks

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/assignments"
	"lockstep/grader"
	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// With -v this prints the table in docs/cost.md.
func TestTheModelAgreesWithTheTextbook(t *testing.T) {
	session, err := grader.Open(t.Context())
	require.NoError(t, err)
	defer session.Close()
	model := func(dir, id string) []report.Modelled {
		all := assignments.All()
		e := all[slices.IndexFunc(all, func(e exercise.Exercise) bool { return e.ID == id })]
		rows, err := session.Model(t.Context(), dir, e, job.ModelRequest{Cores: []int{4, 16, 64}})
		require.NoError(t, err)
		require.Len(t, rows, 3)
		t.Logf("%s/%s: misses %.0f, %.0f, %.0f; calls per ms %.0f, %.0f, %.0f", dir, id, rows[0].Misses, rows[1].Misses, rows[2].Misses,
			rows[0].Throughput/1e3, rows[1].Throughput/1e3, rows[2].Throughput/1e3)
		return rows
	}
	tas, ttas, ticket := model("..", "locks/tas"), model("..", "locks/ttas"), model("../second/variants", "locks/tas")
	backoff := model("..", "locks/backoff")
	anderson, clh, mcs := model("..", "locks/anderson"), model("..", "locks/clh"), model("..", "locks/mcs")

	for i := range 3 {
		assert.Greater(t, tas[i].Misses, ttas[i].Misses)
		assert.Greater(t, ttas[i].Misses, ticket[i].Misses)
		assert.Greater(t, mcs[i].Misses, clh[i].Misses)
	}
	for _, growing := range [][]report.Modelled{tas, ttas, ticket} {
		assert.Greater(t, growing[1].Misses, 3*growing[0].Misses)
		assert.Greater(t, growing[2].Misses, 3*growing[1].Misses)
		assert.Less(t, growing[2].Throughput, growing[0].Throughput/2)
	}
	for _, flat := range [][]report.Modelled{anderson, clh, mcs} {
		assert.InEpsilon(t, flat[0].Misses, flat[2].Misses, 0.2)
		assert.InEpsilon(t, flat[0].Throughput, flat[2].Throughput, 0.2)
		assert.Less(t, flat[1].Misses, ticket[1].Misses/2)
	}
	assert.Less(t, backoff[2].Misses, ttas[2].Misses/4)
	assert.Less(t, tas[2].Throughput, ttas[2].Throughput)
	assert.Equal(t, backoff, model("..", "locks/backoff"), "another build in another process gives the same figures")
}

// BenchmarkCost reports how long the cost check takes for each reference lock, without the build.
func BenchmarkCost(b *testing.B) {
	for _, e := range assignments.All() {
		at := slices.Index(e.Checks(), exercise.Cost)
		if e.Assignment() != "locks" || at < 0 {
			continue
		}
		b.Run(e.Package(), func(b *testing.B) {
			options := grader.Options{Dir: "..", Exercises: []exercise.Exercise{e}, Seed: 1, Skip: grader.AllBut(exercise.Cost)}
			seconds := 0.0
			for b.Loop() {
				result, err := grader.Check(b.Context(), options)
				require.NoError(b, err)
				check := result.Exercises[0].Checks[at]
				require.Equal(b, report.Pass, check.Status)
				seconds += check.Seconds
			}
			b.ReportMetric(seconds/float64(b.N), "cost-s/op")
		})
	}
}
