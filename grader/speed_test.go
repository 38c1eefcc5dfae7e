package grader

import (
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"lockstep/assignments"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// BenchmarkCheck times what a student waits for: one right exercise, without bench, with a warm
// build cache. The share of builds is that of a run in which the checks have next to no budget.
func BenchmarkCheck(b *testing.B) {
	const reference = "../reference"
	if _, err := os.Stat(reference); err != nil {
		b.Skip("this copy has no reference solutions")
	}
	exercises, err := assignments.BuiltIn().Match("warmup/counter", "mutex/peterson", "queues/lockfree", "lists/lazy")
	require.NoError(b, err)
	for _, e := range exercises {
		b.Run(e.ID, func(b *testing.B) {
			check := func(effort float64) time.Duration {
				began := time.Now()
				r, err := Check(b.Context(), Options{
					Dir: reference, Exercises: []exercise.Exercise{e}, Seed: 1, Effort: effort, Skip: []exercise.Check{exercise.Bench},
				})
				require.NoError(b, err)
				require.Equal(b, report.Pass, r.Exercises[0].Status, r.Exercises[0].Reason)
				return time.Since(began)
			}
			check(0.001) // warms the cache
			fixed := check(0.001)
			for b.Loop() {
				check(1)
			}
			b.ReportMetric(b.Elapsed().Seconds()/float64(b.N), "s/check")
			b.ReportMetric(float64(fixed)*float64(b.N)/float64(b.Elapsed()), "build-share")
		})
	}
}

// BenchmarkCatalogue checks every reference without bench, side by side. It also gives the longest
// that one exercise took, with another beside it.
func BenchmarkCatalogue(b *testing.B) {
	began, slowest := map[string]time.Time{}, time.Duration(0)
	watch := func(u Update) {
		if began[u.Exercise].IsZero() {
			began[u.Exercise] = time.Now()
		} else if u.Done != nil {
			slowest = max(slowest, time.Since(began[u.Exercise]))
			delete(began, u.Exercise)
		}
	}
	for b.Loop() {
		r, err := Check(b.Context(), Options{
			Dir: referenceFolder, Exercises: assignments.All(), Seed: 1, Skip: []exercise.Check{exercise.Bench}, Progress: watch,
		})
		require.NoError(b, err)
		require.Equal(b, 10.0*float64(len(r.Exercises)), r.Score)
	}
	b.ReportMetric(b.Elapsed().Seconds()/float64(b.N), "s/catalogue")
	b.ReportMetric(slowest.Seconds(), "s/slowest")
}
