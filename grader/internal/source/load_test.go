package source

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"lockstep/grader/internal/toolchain"
)

func TestLoadFollowsImports(t *testing.T) {
	tools, err := toolchain.Open(t.Context())
	require.NoError(t, err)
	defer tools.Close()
	p, err := Load(t.Context(), tools, Submission{Files: fstest.MapFS{
		"a/b/b.go":  {Data: []byte("package b\nimport (\"coursework/util\"; \"os\")\nvar X = util.N.Load()\nvar _ = os.Args")},
		"util/u.go": {Data: []byte("package util\nimport \"sync/atomic\"\nvar N atomic.Int64")},
	}}, "a/b")
	require.NoError(t, err)
	require.Equal(t, "int64", p.Solution().Types.Scope().Lookup("X").Type().String())
}
