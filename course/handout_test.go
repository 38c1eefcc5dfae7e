package course_test

import (
	"io/fs"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/cmd/instructor"
	"lockstep/course"
	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
)

// typed runs a command with some arguments, and gives its standard output.
func typed(t *testing.T, command, args string) (string, error) {
	t.Helper()
	var out strings.Builder
	cmd := instructor.Program().Root()
	cmd.SetOut(&out)
	cmd.SetArgs(append([]string{command}, strings.Fields(args)...))
	err := cmd.ExecuteContext(t.Context())
	return out.String(), err
}

// enterCourse makes the current folder a course, and gives its gradebook.
func enterCourse(t *testing.T) *gradebook.Book {
	t.Helper()
	t.Chdir(t.TempDir())
	t.Setenv(course.DatabaseVariable, "")
	const text = "name = 'A'\n[[assignment]]\nid = 'warmup'\n[[assignment]]\nid = 'mutex'\nrelease = '2999-01-01 09:00'\n"
	require.NoError(t, os.WriteFile(config.File, []byte(text), 0o666))
	mustType(t, "init", ".")
	book, err := gradebook.Open(t.Context(), config.DefaultDatabase)
	require.NoError(t, err)
	t.Cleanup(func() { book.Close() })
	return book
}

func TestAHandoutFollowsTheCourseAndLacksItsSeed(t *testing.T) {
	seed := enterCourse(t).Seed()
	out, err := typed(t, "handout", "given --actions off")
	require.NoError(t, err)
	assert.Contains(t, out, "Left out mutex until 2999-01-01 09:00")
	assert.NoDirExists(t, "given/.github")
	given := os.DirFS("given")
	require.NoError(t, fs.WalkDir(given, ".", func(name string, _ fs.DirEntry, err error) error {
		text, _ := fs.ReadFile(given, name)
		assert.NotRegexp(t, strconv.FormatUint(seed, 10)+"|"+strconv.FormatUint(seed, 16), text, name)
		return err
	}))

	for args, want := range map[string]string{
		"": "needs the folder", ".": "is not a handout", "other --actions daily": "choose push", "other --course given": "no such file",
	} {
		_, err := typed(t, "handout", args)
		assert.ErrorContains(t, err, want)
	}

	t.Chdir(t.TempDir())
	out, err = typed(t, "handout", "given mutex")
	require.NoError(t, err)
	assert.Contains(t, out, "the catalogue's terms")
	assert.FileExists(t, "given/mutex/README.md")
}
