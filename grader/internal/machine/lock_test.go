package machine

import (
	"os"
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func newLock(t *testing.T) Lock {
	t.Setenv(PathVariable, filepath.Join(t.TempDir(), "new", "lock"))
	return Default()
}

func TestGradingSharesAndABenchmarkDoesNot(t *testing.T) {
	lock := newLock(t)
	synctest.Test(t, func(t *testing.T) {
		first, err := lock.Share(t.Context())
		require.NoError(t, err)
		second, err := lock.Share(t.Context())
		require.NoError(t, err)
		first()
		_, err = lock.Own(t.Context())
		assert.ErrorContains(t, err, "other grading held")
		second()

		release, err := lock.Own(t.Context())
		require.NoError(t, err)
		defer release()
		_, err = lock.Share(t.Context())
		assert.ErrorContains(t, err, "other grading held")
		_, err = lock.Own(t.Context())
		assert.ErrorContains(t, err, "other grading held")
	})
}

func TestOverlappingGradingDoesNotStarveABenchmark(t *testing.T) {
	lock := newLock(t)
	synctest.Test(t, func(t *testing.T) {
		for i := range 30 {
			time.AfterFunc(time.Duration(i)*time.Second, func() {
				if release, err := lock.Share(t.Context()); assert.NoError(t, err) {
					time.Sleep(2 * time.Second)
					release()
				}
			})
		}
		time.Sleep(1500 * time.Millisecond)
		began := time.Now()
		release, err := lock.Own(t.Context())
		require.NoError(t, err)
		assert.InDelta(t, 1.5, time.Since(began).Seconds(), 0.1, "it waits for the two that came before it")
		release()
		time.Sleep(time.Minute)
	})
}

func TestAnUnusablePathSaysWhatToDo(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	require.NoError(t, os.WriteFile(file, nil, 0o644))
	_, err := Lock{Path: filepath.Join(file, "lock"), Patience: time.Minute}.Own(t.Context())
	assert.ErrorContains(t, err, "set "+PathVariable)
}
