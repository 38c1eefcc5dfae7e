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

func TestAnEncodingIsNamedByAFlagOrByTheCourse(t *testing.T) {
	t.Chdir(t.TempDir())
	const course = "name = \"C\"\n[[assignment]]\nid = \"warmup\"\n"
	require.NoError(t, os.WriteFile("roster.csv", []byte("id,name\n1,I\xfe\xfdl\n"), 0o600))
	require.NoError(t, os.WriteFile("course.toml", []byte(course), 0o600))
	_, err := place{dir: "."}.read()
	require.ErrorContains(t, err, `encoding = "`)
	out, err := typed(t, newRosterCommand(), "roster.csv --encoding windows-1254")
	require.NoError(t, err)
	assert.Contains(t, out, "Işıl")

	require.NoError(t, os.WriteFile("course.toml", []byte("encoding = \"windows-1254\"\n"+course), 0o600))
	c, err := place{dir: "."}.read()
	require.NoError(t, err)
	assert.Equal(t, "Işıl", c.Students[0].Name)
	out, err = typed(t, newRosterCommand(), "--json")
	require.NoError(t, err)
	assert.Contains(t, out, "Işıl")
}
