package tty

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOnlyWhatSteersATerminalIsDropped(t *testing.T) {
	assert.Equal(t, "[2Ja\tb\nc", Clean("\x1b[2J\u202ea\tb\r\n\u009bc\x00"))
	assert.Equal(t, "a b c d", Line("a\tb\nc\u2028\x1bd"))
	for _, name := range []string{"علی\u200cرضا", "山田\u3000太郎", "Jose\u0301"} {
		assert.Equal(t, name, Line(name))
	}
}

func TestWideAndCombiningCharactersKeepTheColumns(t *testing.T) {
	var out strings.Builder
	table := NewTable(&out)
	table.Row("山田 太郎", "1", "")
	table.Row("Jose\u0301", "22", "x\ty")
	table.Row("김민준")
	require.NoError(t, table.Flush())
	assert.Equal(t, "山田 太郎  1\nJose\u0301       22  x y\n김민준\n", out.String())
}

func TestACutNeverSplitsACharacter(t *testing.T) {
	for columns, want := range []string{"", "e\u0301", "e\u0301", "e\u0301王", "e\u0301王x", "e\u0301王x"} {
		assert.Equal(t, want, Cut("e\u0301王x", columns))
	}
}
