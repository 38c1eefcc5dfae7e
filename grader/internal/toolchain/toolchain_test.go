package toolchain

import (
	"bytes"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Lockstep keeps no cache of its own, and counts on this of Go's.
func TestAHalfWrittenCacheEntryIsRebuilt(t *testing.T) {
	t.Setenv("GOCACHE", t.TempDir())
	tools, err := Open(t.Context())
	require.NoError(t, err)
	defer tools.Close()
	compile := func() (file string, content []byte) {
		out, err := tools.run(t.Context(), tools.dir, nil, "list", "-export", "-f", "{{.Export}}", "unicode/utf8")
		require.NoError(t, err)
		file = string(bytes.TrimSpace(out))
		content, err = os.ReadFile(file)
		require.NoError(t, err)
		return file, content
	}
	file, whole := compile()
	require.NoError(t, os.Truncate(file, int64(len(whole)/2)))
	_, again := compile()
	assert.Equal(t, whole, again)
}

func TestAFullDiskIsToldFromAQuotation(t *testing.T) {
	assert.Regexp(t, diskFull, "a/b.go:3:1: write /tmp/x: no space left on device\nmore")
	assert.Regexp(t, diskFull, "ld: final link failed: Disk quota exceeded")
	assert.NotRegexp(t, diskFull, `a/b.go:3:1: duplicate case "no space left on device" in switch`)
}
