//go:build slow

package grader

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/report"
	"lockstep/internal/cpus"
	"lockstep/internal/exercise"
)

func TestBenchMishaps(t *testing.T) {
	session := newBenchRig(t).session
	session.machine.Path = filepath.Join(t.TempDir(), "lock")
	grade := func(t *testing.T, dir, reference string, promise exercise.Promise) (report.Exercise, report.Check) {
		rig := benchRig{t, session}
		return rig.grade(rig.load(dir, "warmup/counter", promise), reference)
	}
	modest, wrong := atLeast(1e-9, exercise.Floors{}), counterWith(t, "return 0")
	line7 := report.Site{File: "warmup/counter/counter.go", Line: 7}
	against := func(shares exercise.Shares) exercise.Floors { return exercise.Floors{Reference: shares} }
	statuses := func(check report.Check) (all []report.Status) {
		for _, m := range check.Promises[0].Measures {
			all = append(all, m.Status)
		}
		return all
	}

	t.Run("fast and wrong fails", func(t *testing.T) {
		result, check := grade(t, wrong, "", modest)
		require.Equal(t, report.Fail, check.Status, result.Reason)
		assert.Equal(t, report.KindResult, check.Finding.Kind)
	})
	t.Run("a panic names its line", func(t *testing.T) {
		result, check := grade(t, counterWith(t, `panic("oops")`), "", modest)
		require.Equal(t, report.Fail, check.Status, result.Reason)
		assert.Equal(t, line7, check.Finding.Site)
	})
	t.Run("a hang scores no more than slow code", func(t *testing.T) {
		result, check := grade(t, counterWith(t, "time.Sleep(nap); return 0"), "", modest)
		require.Equal(t, report.Fail, check.Status, "%s%s", result.Reason, check.Reason)
		assert.Equal(t, 9.0, *result.Score)
		assert.Equal(t, []report.Spot{{Site: line7, Cost: "about 100% of your code's time, asleep", Code: "time.Sleep(nap); return 0"}}, check.Finding.Spots)
	})
	t.Run("a finding says where the time goes", func(t *testing.T) {
		result, check := grade(t, counterWith(t, "c.kept = make([]byte, 4096); c.n++; return c.n - 1"), "", atLeast(1e9, exercise.Floors{}))
		require.Equal(t, report.Fail, check.Status, "%s%s", result.Reason, check.Reason)
		assert.Equal(t, report.KindSpeed, check.Finding.Kind)
		assert.Contains(t, check.Finding.Message, "A call allocates once (4,096 bytes), and the baseline's nothing.")
		assert.Equal(t, line7, check.Finding.Site)
	})
	t.Run("the model is judged, and names the cache lines that move", func(t *testing.T) {
		promise := atLeast(1e-9, exercise.Floors{Modelled: map[int]float64{2: 1, 8: 1e8}})
		result, check := grade(t, referenceFolder, "", promise)
		require.Equal(t, report.Fail, check.Status, result.Reason)
		assert.Equal(t, []report.Status{report.Pass, report.Pass, report.Fail}, statuses(check))
		assert.Regexp(t, "the cache line of `.+` moves here .* on 8 modelled cores", check.Finding.Spots[0].Cost)
		_, again := grade(t, referenceFolder, "", promise)
		assert.Equal(t, check.Promises[0].Measures[1:], again.Promises[0].Measures[1:])
	})
	t.Run("without a reference the rest is final", func(t *testing.T) {
		for _, reference := range []string{"", t.TempDir()} {
			result, check := grade(t, referenceFolder, reference, atLeast(1e-9, against(exercise.Shares{Contended: 1e9})))
			require.Equal(t, report.Pass, check.Status, result.Reason)
			assert.Equal(t, []report.Status{report.Pass, report.Skip}, statuses(check))
			assert.False(t, check.Pending())
		}
	})
	t.Run("with it, contended speed counts", func(t *testing.T) {
		if cpus.Usable() < exercise.ContendingThreads {
			t.Skip("one core has no contention")
		}
		result, check := grade(t, referenceFolder, referenceFolder, atLeast(1e-9, against(exercise.Shares{Contended: 1e9})))
		require.Contains(t, []report.Status{report.Fail, report.Inconclusive}, check.Status, result.Reason)
		assert.Equal(t, []report.Status{report.Pass, check.Status}, statuses(check))
	})
	t.Run("a bound that the reference misses too costs nothing", func(t *testing.T) {
		result, check := grade(t, referenceFolder, referenceFolder, atLeast(1e9, against(exercise.Shares{Alone: 1e-9})))
		require.Equal(t, report.Pass, check.Status, result.Reason)
		assert.Less(t, check.Promises[0].Measures[0].Bound, check.Promises[0].Measured)
	})
	t.Run("a wrong reference is never the student's fault", func(t *testing.T) {
		result, _ := grade(t, referenceFolder, wrong, modest)
		assert.Equal(t, report.Error, result.Status)
	})
	t.Run("other grading that does not end costs no points", func(t *testing.T) {
		if cpus.Usable() < exercise.ContendingThreads {
			t.Skip("one core has no contention")
		}
		release, err := session.machine.Share(t.Context())
		require.NoError(t, err)
		defer release()
		session.machine.Patience = 100 * time.Millisecond
		defer func() { session.machine.Patience = time.Minute }()
		_, check := grade(t, referenceFolder, referenceFolder, atLeast(1e-9, against(exercise.Shares{Contended: 1e9})))
		assert.Equal(t, report.Inconclusive, check.Status)
		assert.Contains(t, check.Reason, "other grading held")
	})
}
