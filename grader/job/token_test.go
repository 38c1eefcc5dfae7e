package job_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/failure"
	"lockstep/grader/job"
	"lockstep/internal/exercise"
)

func TestTokenSurvivesAWrappedTerminal(t *testing.T) {
	want := job.Token{Exercise: "queues/lockfree", Check: exercise.Schedules, Run: bytes.Repeat([]byte{1, 2, 3}, 500)}
	text := want.String()
	assert.Less(t, len(text), 100, "repetition is compressed")

	got, err := job.ParseToken(text[:40] + "\n  " + text[40:])
	require.NoError(t, err)
	assert.Equal(t, want, got)
}

func TestEveryTruncatedTokenIsRefused(t *testing.T) {
	text := job.Token{Exercise: "mutex/peterson", Check: exercise.Progress, Run: []byte("some schedule")}.String()
	for length := range len(text) {
		_, err := job.ParseToken(text[:length])
		require.ErrorIs(t, err, failure.ErrBadToken, text[:length])
	}
}

func FuzzParseToken(f *testing.F) {
	f.Add(job.Token{Exercise: "a/b", Check: exercise.Cost, Run: make([]byte, 99)}.String())
	f.Add("a/b:schedules:")
	f.Fuzz(func(t *testing.T, text string) {
		token, err := job.ParseToken(text)
		if err != nil {
			return
		}
		again, err := job.ParseToken(token.String())
		require.NoError(t, err)
		assert.Equal(t, token, again)
	})
}
