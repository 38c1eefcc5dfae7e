package scaffold

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/assignments"
)

// course makes one whose file names an assignment that is not there yet.
func course(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, assignments.CourseFile), []byte("[[assignment]]\nid = 'mine'"), 0o666))
	return dir
}

func read(t *testing.T, dir, name string) string {
	t.Helper()
	text, err := fs.ReadFile(os.DirFS(dir), name)
	require.NoError(t, err)
	return string(text)
}

func TestACopyIsTheSameExerciseUnderAnotherName(t *testing.T) {
	for _, original := range []string{"queues/lockfree", "registers/regularm", "breakit/aba"} {
		dir := course(t)
		_, err := Write(dir, "mine/copy", original, false)
		require.NoError(t, err)
		c, err := assignments.OfCourse(dir)
		require.NoError(t, err)
		want, _ := c.Find(original)
		got := c.Exercises[len(c.Exercises)-1]
		want.ID, want.Own = "mine/copy", got.Own
		assert.Equal(t, want, got)
		assert.Contains(t, read(t, dir, assignments.GoFiles(os.DirFS(dir), "assignments/mine/copy")[0]), "\npackage copy\n")
		handout := read(t, dir, "assignments/mine/README.md")
		assert.Regexp(t, "^# mine\n\n## `mine/copy`", handout)
		assert.NotContains(t, handout, original)
		assert.NotContains(t, handout, "**Points:**")
	}
}

func TestTheExampleTakesAnyNameAndHidesNoFamily(t *testing.T) {
	dir := course(t)
	for _, tc := range []struct{ id, like, family string }{
		{"mine/bank", "", "bank"}, {"mine/queue", "", "queue2"}, {"lab-2/bank", "", "bank2"}, {"mine/vault", "mine/bank", "bank"},
	} {
		_, err := Write(dir, tc.id, tc.like, false)
		require.NoError(t, err)
		c, err := assignments.OfCourse(dir)
		require.NoError(t, err)
		e, _ := c.Find(tc.id)
		assert.Equal(t, tc.family, e.Family)
		assert.Contains(t, read(t, dir, "families/"+tc.family+"/bank.go"), "\npackage "+tc.family+"\n")
		assert.Contains(t, read(t, dir, "reference/"+tc.id+"/bank.go"), "\npackage "+e.Package()+"\n")
		assert.FileExists(t, filepath.Join(dir, "reference/mutants", tc.id, "stores.txtar"))
		assert.Contains(t, read(t, dir, "assignments/"+e.Assignment()+"/README.md"), "Edit `"+tc.id+"/bank.go`")
	}
}

func TestAHandoutOnlyGains(t *testing.T) {
	dir := course(t)
	for _, id := range []string{"queues/a", "queues/b"} {
		_, err := Write(dir, id, "stacks/treiber", false)
		require.NoError(t, err)
	}
	builtIn, err := fs.ReadFile(assignments.BuiltIn().Files, "assignments/queues/README.md")
	require.NoError(t, err)
	handout := read(t, dir, "assignments/queues/README.md")
	assert.Contains(t, handout, string(builtIn))
	assert.Regexp(t, "(?s)\n## `queues/a`.*\n## `queues/b`", handout)
}

func TestABuiltInExerciseCanBeCopiedToItsOwnName(t *testing.T) {
	dir := course(t)
	written, err := Write(dir, "queues/lockfree", "queues/lockfree", false)
	require.NoError(t, err)
	require.Len(t, written, 3)
	for _, name := range written {
		builtIn, err := fs.ReadFile(assignments.BuiltIn().Files, name)
		require.NoError(t, err)
		assert.Equal(t, string(builtIn), read(t, dir, name))
	}
}

func TestARefusalWritesNothing(t *testing.T) {
	dir := course(t)
	_, err := Write(dir, "mine/queue", "queues/lockfree", false)
	require.NoError(t, err)
	for name, tc := range map[string]struct{ dir, id, like, want string }{
		"no course":        {t.TempDir(), "mine/a", "queues/lockfree", "lockstep init"},
		"half an id":       {dir, "bank", "", "ASSIGNMENT/NAME"},
		"a way out":        {dir, "../a/b", "", "ASSIGNMENT/NAME"},
		"no package name":  {dir, "mine/my-queue", "queues/lockfree", "Go package"},
		"a slip":           {dir, "mine/a", "queues/lokfree", "did you mean queues/lockfree"},
		"an assignment":    {dir, "mine/a", "queues", "name one exercise"},
		"a built-in's id":  {dir, "queues/spsc", "queues/lockfree", "is built in"},
		"twice":            {dir, "mine/queue", "queues/lockfree", "already exists"},
		"twice, otherwise": {dir, "mine/queue", "stacks/treiber", "already exists"},
	} {
		t.Run(name, func(t *testing.T) {
			written, err := Write(tc.dir, tc.id, tc.like, false)
			assert.ErrorContains(t, err, tc.want)
			assert.Empty(t, written)
		})
	}
}
