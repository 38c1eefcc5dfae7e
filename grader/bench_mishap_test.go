//go:build slow

package grader

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

func TestBenchMishaps(t *testing.T) {
	session := newBenchRig(t).session
	session.machine.Path = filepath.Join(t.TempDir(), "lock")
	grade := func(t *testing.T, dir, reference string, promise exercise.Promise) (report.Exercise, report.Check) {
		rig := benchRig{t, session}
		return rig.grade(rig.load(dir, "warmup/counter", promise), reference)
	}
	modest, wrong := atLeast(exercise.AgainstBaseline, 1e-9), counterWith(t, "return 0")

	t.Run("fast and wrong fails", func(t *testing.T) {
		result, check := grade(t, wrong, "", modest)
		require.Equal(t, report.Fail, check.Status, result.Reason)
		assert.Equal(t, report.KindResult, check.Finding.Kind)
	})
	t.Run("a panic names its line", func(t *testing.T) {
		result, check := grade(t, counterWith(t, `panic("oops")`), "", modest)
		require.Equal(t, report.Fail, check.Status, result.Reason)
		assert.Equal(t, report.Site{File: "warmup/counter/counter.go", Line: 7}, check.Finding.Site)
	})
	t.Run("a hang keeps its points", func(t *testing.T) {
		result, check := grade(t, counterWith(t, "time.Sleep(nap); return 0"), "", modest)
		require.Equal(t, report.Inconclusive, check.Status, result.Reason)
		assert.Equal(t, 10.0, *result.Score)
	})
	t.Run("a threshold on the reference is skipped without it", func(t *testing.T) {
		_, check := grade(t, referenceFolder, "", atLeast(exercise.AgainstReference, 1e-9))
		assert.True(t, check.Waived)
	})
	t.Run("and judged with it", func(t *testing.T) {
		result, check := grade(t, referenceFolder, referenceFolder, atLeast(exercise.AgainstReference, 1e-9))
		require.Equal(t, report.Pass, check.Status, result.Reason)
		require.Len(t, check.Ratios, 2)
		assert.Equal(t, report.Reference, check.Ratios[1].Against)
		assert.Equal(t, check.Ratios[1].Median, check.Promises[0].Measured)
	})
	t.Run("an absent reference is our fault if a threshold needs it", func(t *testing.T) {
		result, _ := grade(t, referenceFolder, t.TempDir(), atLeast(exercise.AgainstReference, 1e-9))
		assert.Equal(t, report.Error, result.Status)
	})
	t.Run("a wrong reference is never the student's fault", func(t *testing.T) {
		result, _ := grade(t, referenceFolder, wrong, modest)
		assert.Equal(t, report.Error, result.Status)
	})
	t.Run("other grading that does not end costs no points", func(t *testing.T) {
		release, err := session.machine.Share(t.Context())
		require.NoError(t, err)
		defer release()
		session.machine.Patience = 100 * time.Millisecond
		defer func() { session.machine.Patience = time.Minute }()
		_, check := grade(t, referenceFolder, "", atLeast(exercise.AgainstBaseline, 1e9))
		assert.Equal(t, report.Inconclusive, check.Status)
		assert.Contains(t, check.Reason, "other grading held")
	})
	t.Run("a threshold out of reach never passes", func(t *testing.T) {
		_, check := grade(t, referenceFolder, "", atLeast(exercise.AgainstBaseline, 1e9))
		require.Contains(t, []report.Status{report.Fail, report.Inconclusive}, check.Status)
		assert.Equal(t, check.Status == report.Fail, check.Finding != nil && check.Finding.Kind == report.KindSpeed)
	})
}
