package failure

import (
	"bytes"
	"encoding/binary"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var runs = [][]byte{{}, {1, 2, 3}, bytes.Repeat([]byte{4, 2}, 500)}

func TestATokenThatIsCutShortIsRefused(t *testing.T) {
	for _, run := range runs {
		token := Token(run)
		for length := range len(token) {
			_, err := ParseToken(token[:length])
			assert.ErrorIs(t, err, ErrBadToken, token[:length])
		}
	}
}

func TestARunPastTheLimitIsRefusedAndNotCut(t *testing.T) {
	run, err := ParseToken(Token(make([]byte, maxRunBytes)))
	require.NoError(t, err)
	assert.Len(t, run, maxRunBytes)
	_, err = ParseToken(Token(make([]byte, maxRunBytes+1)))
	assert.ErrorIs(t, err, ErrBadToken)
}

func FuzzParseToken(f *testing.F) {
	for _, run := range runs {
		f.Add(run)
		f.Add([]byte(Token(run)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		run, err := ParseToken(Token(data))
		require.NoError(t, err)
		assert.Equal(t, string(data), string(run))

		// Random text seldom has the right checksum, so the data is also tried as a body that has.
		sealed := tokenAlphabet.EncodeToString(binary.BigEndian.AppendUint16(bytes.Clone(data), checksum(data)))
		for _, text := range []string{string(data), sealed} {
			if _, err := ParseToken(text); err != nil {
				assert.ErrorIs(t, err, ErrBadToken)
			}
		}
	})
}
