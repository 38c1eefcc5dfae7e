package course

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/roster"
)

func TestSampleRostersAreReadAsExpected(t *testing.T) {
	const samples = "../../shared/data/rosters"
	data, err := os.ReadFile(filepath.Join(samples, "expected.json"))
	if err != nil {
		t.Skip("the samples do not lie beside the repository")
	}
	var expected map[string]json.RawMessage
	require.NoError(t, json.Unmarshal(data, &expected))
	require.NotEmpty(t, expected)
	for name, want := range expected {
		class, err := roster.Read(filepath.Join(samples, name), "", map[string]string{"windows1252-semicolon.csv": "windows-1252"}[name])
		require.NoError(t, err)
		var got bytes.Buffer
		require.NoError(t, printRosterJSON(&got, class))
		assert.JSONEq(t, string(want), got.String(), name)
	}
}
