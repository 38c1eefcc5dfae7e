package course

import (
	"os"
	"testing"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/config"
	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/home"
)

func assertRefused(t *testing.T, cmd *cobra.Command, args, want string) {
	t.Helper()
	out, err := typed(t, cmd, args)
	assert.ErrorContains(t, err, want)
	assert.Empty(t, out)
}

// onBothReleased runs a test in the released course, on each kind of database.
func onBothReleased(t *testing.T, test func(t *testing.T)) {
	t.Run("sqlite", func(t *testing.T) { enterReleased(t); test(t) })
	t.Run("postgres", func(t *testing.T) {
		enterReleased(t)
		t.Setenv(databaseVariable, coursetest.Postgres(t))
		mustType(t, newInitCommand(), ". --from "+config.DefaultDatabase)
		test(t)
	})
}

func TestChangedIDsAreRefusedUntilRenamed(t *testing.T) {
	onBothReleased(t, func(t *testing.T) {
		edit(t, "roster.csv", "\n000", "\n")
		edit(t, config.File, `"lab1"`, `"first"`)
		for _, cmd := range []*cobra.Command{newExportCommand(), newGradeCommand(), newPublishCommand(), newPostCommand()} {
			assertRefused(t, cmd, "", "lockstep rename student 0001 1\n")
		}
		mustType(t, newBackupCommand(), "before.db")
		assertRefused(t, newRenameCommand(), "student 0001 0002", "has records already")
		assertRefused(t, newRenameCommand(), "student 0009 9", "no records of the student")
		assertRefused(t, newRenameCommand(), "assignment mutex/peterson x", "cannot become")
		assertRefused(t, newRenameCommand(), "pupil 0001 1", "write it as")

		mustType(t, newRenameCommand(), "student 0001 1")
		assertRefused(t, newExportCommand(), "", "lockstep rename assignment lab1 first\n")
		mustType(t, newRenameCommand(), "--all")
		assertAsReleased(t, `"0001"`, `"1"`, `"0002"`, `"2"`, `"0003"`, `"3"`, `"0004"`, `"4"`, `"0005"`, `"5"`, `"lab1"`, `"first"`)
	})
}

func TestRecordsMayStayUnderAnOldID(t *testing.T) {
	enterReleased(t)
	edit(t, "roster.csv", "0001,", "1,")
	mustType(t, newRenameCommand(), "student 0001 --keep")
	assert.Contains(t, mustType(t, newExportCommand(), ""), "\n1,Early Bird,early@example.edu,,,")
	assert.Contains(t, mustType(t, newShowCommand(), "0001"), "warmup: 10 of 10")
}

func TestReleasedOverridesTakeTheMaximumAtTheUpgrade(t *testing.T) {
	onBothReleased(t, func(t *testing.T) {
		before := mustType(t, newShowCommand(), "0005")
		require.Contains(t, before, "mutex/peterson: 4.5 of 18.46")
		edit(t, config.File, "points = 30", "points = 60")
		assert.Contains(t, mustType(t, newShowCommand(), "0005"), "mutex/peterson: 9 of 36.92")
	})
}

func TestAMoveToPostgresLeavesAFileThatIsRefused(t *testing.T) {
	server := coursetest.Postgres(t)
	enterReleased(t)
	mustType(t, newBackupCommand(), "before.db")
	t.Setenv(databaseVariable, server)
	assertRefused(t, newExportCommand(), "", "it is empty")
	mustType(t, newInitCommand(), ". --from before.db")
	assertAsReleased(t)
	mustType(t, newBackupCommand(), "after.db")
	assertRefused(t, newBackupCommand(), config.DefaultDatabase, "own files")
	note, err := os.ReadFile(home.File)
	require.NoError(t, err)
	assert.NotContains(t, string(note), "@")

	t.Setenv(databaseVariable, "")
	assertRefused(t, newExportCommand(), "--final", "left over")
	require.NoError(t, os.Remove(config.DefaultDatabase))
	assertRefused(t, newExportCommand(), "", "was last at postgres://")
	assertRefused(t, newInitCommand(), ".", "the course has a gradebook")
	t.Setenv(databaseVariable, "after.db")
	assertAsReleased(t)
}

// The first release made a file in every course's folder, also where the course then used a server.
func TestAnUnusedFileDoesNotTakeTheServersPlace(t *testing.T) {
	server := coursetest.Postgres(t)
	enterCourse(t)
	coursetest.Open(t, server)
	require.NoError(t, os.Remove(home.File))
	assertRefused(t, newTokenCommand(), "list", "is empty, and there is no gradebook.id")
	mustType(t, newInitCommand(), ".")
	mustType(t, newTokenCommand(), "list")

	require.NoError(t, os.Remove(home.File))
	mustType(t, newTokenCommand(), "list --database "+server)
	assertRefused(t, newTokenCommand(), "list", "is not this course's")
}
