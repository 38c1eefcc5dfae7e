package handout

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/config"
)

func TestStudentsAreToldOfItemsTeamsAndSections(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, config.File), []byte(`name = "Test"
[[assignment]]
id = "lab1"
exercises = ["warmup/counter"]
due = "2027-03-03"
teams = true
section."A|1".due = "2027-03-01"
manual = [{ name = "proof", points = 5 }, { name = "extra", points = 1, bonus = true }]
`), 0o600))
	course, err := config.Load(dir)
	require.NoError(t, err)
	exercises := course.Assignments[0].Exercises
	files, err := Repository(course, exercises)
	require.NoError(t, err)
	for _, want := range []string{
		"| lab1, in teams |", `| 15 | 2027-03-01 23:59:59 UTC in section A\|1; otherwise 2027-03-03 23:59:59 UTC |`,
		"| lab1 | proof (5), extra (1, a bonus) | [`lab1/ANSWERS.md`](lab1/ANSWERS.md) |", "## Teams",
	} {
		assert.Contains(t, string(files["README.md"]), want)
	}
	assert.Contains(t, string(files["lab1/ANSWERS.md"]), "## proof")
	assert.Equal(t, 1, deadlines(course, exercises)["warmup/counter"].Time.Day())
}
