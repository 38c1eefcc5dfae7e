package course_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestATokenIsAddedListedAndRevoked(t *testing.T) {
	book := enterCourse(t)
	token, err := typed(t, "token", "add grace")
	require.NoError(t, err)
	holder := func() string {
		name, err := book.TokenHolder(t.Context(), strings.TrimSpace(token))
		require.NoError(t, err)
		return name
	}
	for args, want := range map[string]string{
		"add grace": "has a token already", "add <b>": "cannot name", "add": "token add NAME", "revoke alan": "has no token", "remove grace": "unknown command",
	} {
		_, err := typed(t, "token", args)
		assert.ErrorContains(t, err, want)
	}
	assert.Equal(t, "grace", holder())
	list, err := typed(t, "token", "list")
	require.NoError(t, err)
	assert.Regexp(t, `^grace  since [\d :-]+\S+\n$`, list)

	_, err = typed(t, "token", "revoke grace")
	require.NoError(t, err)
	assert.Empty(t, holder())
}
