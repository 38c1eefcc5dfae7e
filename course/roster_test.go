package course_test

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course"
)

func TestAnEncodingIsNamedByAFlagOrByTheCourse(t *testing.T) {
	t.Chdir(t.TempDir())
	const terms = "name = \"C\"\n[[assignment]]\nid = \"warmup\"\n"
	require.NoError(t, os.WriteFile("roster.csv", []byte("id,name\n1,I\xfe\xfdl\n"), 0o600))
	require.NoError(t, os.WriteFile("course.toml", []byte(terms), 0o600))
	_, err := typed(t, "show", "1")
	require.ErrorContains(t, err, `encoding = "`)
	out, err := typed(t, "roster", "roster.csv --encoding windows-1254")
	require.NoError(t, err)
	assert.Contains(t, out, "Işıl")

	require.NoError(t, os.WriteFile("course.toml", []byte("encoding = \"windows-1254\"\n"+terms), 0o600))
	t.Setenv(course.DatabaseVariable, "")
	mustType(t, "init", ".")
	assert.Contains(t, mustType(t, "show", "1"), "Işıl")
	out, err = typed(t, "roster", "--json")
	require.NoError(t, err)
	assert.Contains(t, out, "Işıl")
}
