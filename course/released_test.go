package course_test

import (
	"cmp"
	"crypto/sha256"
	"database/sql"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course"
	"lockstep/course/internal/config"
	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
)

// enterReleased makes the current folder a copy of a course that release 7a6864c made.
func enterReleased(t *testing.T) {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS("testdata/released")))
	t.Chdir(dir)
	t.Setenv(course.DatabaseVariable, "")
}

func mustType(t *testing.T, command, args string) string {
	t.Helper()
	out, err := typed(t, command, args)
	require.NoError(t, err)
	return out
}

func edit(t *testing.T, file, old, with string) {
	t.Helper()
	text, err := os.ReadFile(file)
	require.NoError(t, err)
	require.Contains(t, string(text), old)
	require.NoError(t, os.WriteFile(file, []byte(strings.ReplaceAll(string(text), old, with)), 0o600))
}

// assertKeeps checks that the JSON got has all of want. Objects may have gained fields.
func assertKeeps(t *testing.T, want, got, where string) {
	t.Helper()
	var wanted, gotten any
	require.NoError(t, json.Unmarshal([]byte(want), &wanted))
	require.NoError(t, json.Unmarshal([]byte(got), &gotten))
	dropAdded(wanted, gotten)
	assert.Equal(t, wanted, gotten, where)
}

// omittedIfEmpty are fields that the release had too, so one that appears is a change.
var omittedIfEmpty = strings.Fields("doubts provisional kept too_late counted override overrides extension extensions")

func dropAdded(want, got any) {
	switch got := got.(type) {
	case map[string]any:
		fields, _ := want.(map[string]any)
		for key := range got {
			if field, had := fields[key]; had {
				dropAdded(field, got[key])
			} else if !slices.Contains(omittedIfEmpty, key) {
				delete(got, key)
			}
		}
	case []any:
		items, _ := want.([]any)
		for i := range min(len(items), len(got)) {
			dropAdded(items[i], got[i])
		}
	}
}

// assertAsReleased compares the course with what the release itself printed, with some ids replaced.
func assertAsReleased(t *testing.T, oldNew ...string) {
	t.Helper()
	renamed := strings.NewReplacer(oldNew...)
	want := func(name string) string {
		text, err := os.ReadFile(filepath.Join("want", name+".json"))
		require.NoError(t, err)
		return renamed.Replace(string(text))
	}
	assertKeeps(t, want("export"), mustType(t, "export", "--format json"), "export")
	for i := 1; i <= 6; i++ {
		id := fmt.Sprintf("%04d", i)
		assertKeeps(t, want(id), mustType(t, "show", "--json "+strings.Trim(renamed.Replace(`"`+id+`"`), `"`)), id)
	}
}

// releasedReports reads each report's body from the release's file, without Lockstep.
func releasedReports(t *testing.T) (bodies []string) {
	t.Helper()
	db, err := sql.Open("sqlite", config.DefaultDatabase)
	require.NoError(t, err)
	defer db.Close()
	rows, err := db.QueryContext(t.Context(), `SELECT body FROM report_bodies ORDER BY id`)
	require.NoError(t, err)
	require.NoError(t, gradebook.Each(rows, func() error {
		bodies = append(bodies, "")
		return rows.Scan(&bodies[len(bodies)-1])
	}))
	require.NotEmpty(t, bodies)
	return bodies
}

func assertReportsAre(t *testing.T, bodies []string) {
	t.Helper()
	book, err := gradebook.OpenToRead(t.Context(), cmp.Or(os.Getenv(course.DatabaseVariable), config.DefaultDatabase))
	require.NoError(t, err)
	defer book.Close()
	rows, err := book.DB.QueryContext(t.Context(), `SELECT basis, source, stage FROM reports ORDER BY id`)
	require.NoError(t, err)
	var tasks []gradebook.Task
	require.NoError(t, gradebook.Each(rows, func() error {
		var task gradebook.Task
		err := rows.Scan(&task.Basis, &task.Source, &task.Stage)
		tasks = append(tasks, task)
		return err
	}))
	require.Len(t, tasks, len(bodies))
	for i, task := range tasks {
		checks, err := book.Checks(t.Context(), task)
		require.NoError(t, err)
		text, err := json.Marshal(checks)
		require.NoError(t, err)
		assertKeeps(t, bodies[i], string(text), "a report")
		source, err := book.Source(t.Context(), task.Source)
		require.NoError(t, err)
		assert.Equal(t, task.Source, source.Hash())
	}
}

func TestReleasedCourseOpensUnchanged(t *testing.T) {
	for name, prepare := range map[string]func(t *testing.T){
		"upgraded in place": func(*testing.T) {},
		"read-only":         func(t *testing.T) { require.NoError(t, os.Chmod(config.DefaultDatabase, 0o400)) },
		"upgraded on PostgreSQL": func(t *testing.T) { // it is copied at its own schema first
			t.Setenv(course.DatabaseVariable, coursetest.Postgres(t))
			mustType(t, "init", ". --from "+config.DefaultDatabase)
		},
	} {
		t.Run(name, func(t *testing.T) {
			enterReleased(t)
			bodies := releasedReports(t)
			prepare(t)
			assertAsReleased(t)
			assertReportsAre(t, bodies)
			assert.Contains(t, mustType(t, "show", "0003 --findings"), "FAIL warmup/counter")
			assert.Contains(t, mustType(t, "token", "list"), "staff")
		})
	}
}

func TestReleasedMigrationsNeverChange(t *testing.T) {
	files, err := filepath.Glob("internal/gradebook/migrations/00[123]_*")
	require.NoError(t, err)
	digest := sha256.New()
	for _, file := range files {
		text, err := os.ReadFile(file)
		require.NoError(t, err)
		digest.Write(text)
	}
	assert.Equal(t, "c7acba3e9ac566d9", fmt.Sprintf("%.8x", digest.Sum(nil)))
}
