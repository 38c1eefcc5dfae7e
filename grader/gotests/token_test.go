package gotests

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/failure"
)

func TestTokenSurvivesAWrappedLine(t *testing.T) {
	want := Token{Package: "example.com/m", Test: "TestA", Beside: []string{"TestB"}, Run: failure.Token([]byte{1, 2}), Subtests: []string{"[/] x", "(a/b)$"}}
	text := want.String()
	got, err := ParseToken(text[:20] + "\n  " + text[20:])
	require.NoError(t, err)
	assert.Equal(t, want, got)
	assert.True(t, IsToken(text))
	assert.False(t, IsToken("queues/lockfree:schedules:"+want.Run))
}

func TestDamagedTokensAreRefused(t *testing.T) {
	run := failure.Token([]byte{1, 2})
	for _, text := range []string{"m:TestA", "m:TestA:" + run[1:], "m:TestA:" + run + ":x", "-toolexec=x:TestA:" + run} {
		_, err := ParseToken(text)
		assert.ErrorIs(t, err, failure.ErrBadToken, text)
	}
}
