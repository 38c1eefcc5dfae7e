//go:build slow

package grader

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

func TestWithAColdCacheSchedulesIsToldBeforeStressIsBuilt(t *testing.T) {
	t.Setenv("GOCACHE", t.TempDir())
	session, err := Open(t.Context())
	require.NoError(t, err)
	defer session.Close()
	for want, code := range map[report.Status]string{
		report.Pass: counterHead + rightNext,
		report.Fail: strings.ReplaceAll(counterHead, "sync.Mutex", "sync.Locker") + lossyNext,
	} {
		ctx, cancel := context.WithCancel(t.Context())
		var told report.Status
		opts := quickly(submit(t, map[string]string{counterFile: code}))
		opts.Skip, opts.Progress = nil, func(u Update) {
			assert.NotEqual(t, exercise.Stress, u.Check)
			if u.Early != "" {
				told = u.Early
				cancel()
			}
		}
		_, err := session.Check(ctx, opts)
		cancel()
		assert.ErrorIs(t, err, context.Canceled)
		assert.Equal(t, want, told)
	}
}
