package course_test

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course"
	"lockstep/course/internal/config"
	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/home"
)

func assertRefused(t *testing.T, command, args, want string) {
	t.Helper()
	out, err := typed(t, command, args)
	assert.ErrorContains(t, err, want)
	assert.Empty(t, out)
}

// onBothReleased runs a test in the released course, on each kind of database.
func onBothReleased(t *testing.T, test func(t *testing.T)) {
	t.Run("sqlite", func(t *testing.T) { enterReleased(t); test(t) })
	t.Run("postgres", func(t *testing.T) {
		enterReleased(t)
		t.Setenv(course.DatabaseVariable, coursetest.Postgres(t))
		mustType(t, "init", ". --from "+config.DefaultDatabase)
		test(t)
	})
}

func TestChangedIDsAreRefusedUntilRenamed(t *testing.T) {
	onBothReleased(t, func(t *testing.T) {
		edit(t, "roster.csv", "\n000", "\n")
		edit(t, config.File, `"lab1"`, `"first"`)
		for _, command := range []string{"export", "grade", "publish", "post"} {
			assertRefused(t, command, "", "lockstep rename student 0001 1\n")
		}
		mustType(t, "backup", "before.db")
		assertRefused(t, "rename", "student 0001 0002", "has records already")
		assertRefused(t, "rename", "student 0009 9", "no records of the student")
		assertRefused(t, "rename", "assignment mutex/peterson x", "cannot become")
		assertRefused(t, "rename", "pupil 0001 1", "write it as")

		mustType(t, "rename", "student 0001 1")
		assertRefused(t, "export", "", "lockstep rename assignment lab1 first\n")
		mustType(t, "rename", "--all")
		assertAsReleased(t, `"0001"`, `"1"`, `"0002"`, `"2"`, `"0003"`, `"3"`, `"0004"`, `"4"`, `"0005"`, `"5"`, `"lab1"`, `"first"`)
	})
}

func TestRecordsMayStayUnderAnOldID(t *testing.T) {
	enterReleased(t)
	edit(t, "roster.csv", "0001,", "1,")
	mustType(t, "rename", "student 0001 --keep")
	assert.Contains(t, mustType(t, "export", ""), "\n1,Early Bird,early@example.edu,,,")
	assert.Contains(t, mustType(t, "show", "0001"), "warmup: 10 of 10")
}

func TestReleasedOverridesTakeTheMaximumAtTheUpgrade(t *testing.T) {
	onBothReleased(t, func(t *testing.T) {
		before := mustType(t, "show", "0005")
		require.Contains(t, before, "mutex/peterson: 4.5 of 18.46")
		edit(t, config.File, "points = 30", "points = 60")
		assert.Contains(t, mustType(t, "show", "0005"), "mutex/peterson: 9 of 36.92")
	})
}

func TestAMoveToPostgresLeavesAFileThatIsRefused(t *testing.T) {
	server := coursetest.Postgres(t)
	enterReleased(t)
	mustType(t, "backup", "before.db")
	t.Setenv(course.DatabaseVariable, server)
	assertRefused(t, "export", "", "it is empty")
	mustType(t, "init", ". --from before.db")
	assertAsReleased(t)
	mustType(t, "backup", "after.db")
	assertRefused(t, "backup", config.DefaultDatabase, "own files")
	note, err := os.ReadFile(home.File)
	require.NoError(t, err)
	assert.NotContains(t, string(note), "@")

	t.Setenv(course.DatabaseVariable, "")
	assertRefused(t, "export", "--final", "left over")
	require.NoError(t, os.Remove(config.DefaultDatabase))
	assertRefused(t, "export", "", "was last at postgres://")
	assertRefused(t, "init", ".", "the course has a gradebook")
	t.Setenv(course.DatabaseVariable, "after.db")
	assertAsReleased(t)
}

// The first release made a file in every course's folder, also where the course then used a server.
func TestAnUnusedFileDoesNotTakeTheServersPlace(t *testing.T) {
	server := coursetest.Postgres(t)
	enterCourse(t)
	coursetest.Open(t, server)
	require.NoError(t, os.Remove(home.File))
	assertRefused(t, "token", "list", "is empty, and there is no gradebook.id")
	mustType(t, "init", ".")
	mustType(t, "token", "list")

	require.NoError(t, os.Remove(home.File))
	mustType(t, "token", "list --database "+server)
	assertRefused(t, "token", "list", "is not this course's")
}
