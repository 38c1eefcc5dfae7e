//go:build slow

package rewrite

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/internal/source"
)

func TestCodeForStressCompilesAndKeepsItsLines(t *testing.T) {
	submission := source.Submission{Files: testdata(t), ImportPath: "lockstep/grader/internal/rewrite/testdata"}
	p, err := source.Load(submission, "same")
	require.NoError(t, err)

	dir, replace := t.TempDir(), map[string]string{}
	for name, text := range ForStress(p) {
		assert.Equal(t, bytes.Count(p.Texts()[name], []byte("\n")), bytes.Count(text, []byte("\n")), name)
		stored := filepath.Join(dir, strconv.Itoa(len(replace))+".go")
		replace[filepath.Join("../../../submission", name)] = stored
		require.NoError(t, os.WriteFile(stored, text, 0o600))
	}
	overlay, err := json.Marshal(map[string]map[string]string{"Replace": replace})
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "overlay.json"), overlay, 0o600))
	out, err := exec.CommandContext(t.Context(), "go", "build", "-trimpath", "-overlay", filepath.Join(dir, "overlay.json"), "lockstep/submission/same").CombinedOutput()
	require.NoError(t, err, string(out))
}
