//go:build slow

package toolchain

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestKeptEnginesNeedNoGoCommandUntilTheyAreGone(t *testing.T) {
	tools, err := Open(t.Context())
	require.NoError(t, err)
	defer tools.Close()
	tools.KeepEngines()
	child := Child{Family: "counter", Solution: "a/counter", Files: map[string][]byte{
		"a/counter/c.go": []byte(`package counter; import "lockstep/submission/z"; func New(int) *z.C { return new(z.C) }`),
		"z/z.go":         []byte(`package z; type C int; func (*C) Next(int) int { return 0 }`),
	}}
	builds := func() {
		binary, err := tools.Build(t.Context(), child)
		require.NoError(t, err)
		assert.FileExists(t, binary)
	}
	require.NoError(t, tools.Prepare(t.Context(), []Child{child}))
	command, absent := tools.command, filepath.Join(t.TempDir(), "absent")
	tools.command = absent
	builds()

	tools.command = command
	for _, archives := range tools.shelf.archives {
		archives["lockstep/families"] = absent
	}
	builds()
	assert.Empty(t, tools.shelf.archives, "it must ask again where they lie")
}
