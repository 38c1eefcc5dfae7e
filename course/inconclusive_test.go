package course_test

import (
	"database/sql"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/cmd/instructor"
	"lockstep/course"
	"lockstep/course/internal/config"
	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/grader/report"
)

// notesOf gives what a command that succeeds writes to standard error.
func notesOf(t *testing.T, args string) string {
	t.Helper()
	var notes strings.Builder
	cmd := instructor.Program().Root()
	cmd.SetOut(new(strings.Builder))
	cmd.SetErr(&notes)
	cmd.SetArgs(strings.Fields(args))
	require.NoError(t, cmd.ExecuteContext(t.Context()))
	return notes.String()
}

func TestAnInconclusiveBenchmarkIsProvisionalAndThenListed(t *testing.T) {
	const id, queues = "queues/lockfree", "[[assignment]]\nid = 'queues'\nexercises = ['lockfree']\n"
	const note = "its benchmark had no clear result, and keeps its points"
	t.Chdir(t.TempDir())
	t.Setenv(course.DatabaseVariable, "")
	require.NoError(t, os.WriteFile(config.File, []byte("name = 'A'\n"+queues), 0o666))
	mustType(t, "init", ".")
	require.NoError(t, os.WriteFile("roster.csv", []byte("id,name\n1,Ada\n"), 0o666))
	require.NoError(t, os.MkdirAll("in/1", 0o777))
	c := coursetest.NewClass(t, config.DefaultDatabase, queues)
	c.Submit("1", id, "a", "2027-03-01 12:00")
	c.Grade(id, "a", "")
	unclear := report.Check{Status: report.Inconclusive, Reason: "the machine was busy"}

	for stage := gradebook.Timed; stage.TriesLeft() > 0; stage = stage.Next() {
		c.Bench(id, "a", stage, unclear)
		assert.Regexp(t, `(?s)10 provisional.*no clear result.*Run this again`, mustType(t, "grade", "--skip bench --from in"))
		assert.Regexp(t, `(?s)pass \(provisional\).*tried again.*10/10 \(provisional\).*the machine was busy`, mustType(t, "show", "1 --findings"))
		assert.Contains(t, mustType(t, "export", "--format json"), `"provisional": true`)
		assert.NotContains(t, mustType(t, "export", ""), note)
		assertRefused(t, "export", "--final", "until its benchmark is tried again")
	}

	c.Bench(id, "a", gradebook.Timed+gradebook.BenchTries-1, unclear)
	for _, format := range []string{"csv", "xlsx", "json", "canvas", "moodle"} {
		assert.Contains(t, notesOf(t, "export --final --format "+format), "keep their points:\n  1 (Ada): "+id+"\n", format)
	}
	for _, out := range []string{mustType(t, "export", ""), mustType(t, "show", "1"), mustType(t, "grade", "--from in")} {
		assert.Contains(t, out, note)
		assert.NotContains(t, out, "provisional")
	}
	assert.Contains(t, mustType(t, "export", "--format json"), `"inconclusive": true`)
	assert.Contains(t, mustType(t, "show", "1 --json"), `"inconclusive": true`)

	mustType(t, "override", "1 "+id+" 9 --reason timed")
	assert.NotContains(t, notesOf(t, "export"), "no clear result")
}

func TestAReleasedInconclusiveBenchmarkStaysFinal(t *testing.T) {
	enterReleased(t)
	db, err := sql.Open("sqlite", config.DefaultDatabase)
	require.NoError(t, err)
	_, err = db.ExecContext(t.Context(), `UPDATE reports SET verdict = replace(verdict, '"bench","status":"pass"', '"bench","status":"inconclusive"')`)
	require.NoError(t, err)
	require.NoError(t, db.Close())

	assertAsReleased(t)
	assert.Contains(t, notesOf(t, "export"), "keep their points:\n  0001 (Early Bird): queues/lockfree\n")
}

func TestAnUpgradeRegradesNothingByItself(t *testing.T) {
	enterReleased(t)
	bodies := releasedReports(t)
	edit(t, config.File, "points = 30\n", "points = 30\nexercise.lockfree.promise.throughput = { points = 1, threshold = 0.02 }\n")
	require.NoError(t, os.MkdirAll("in/0001", 0o777))
	_, err := typed(t, "grade", "--workers 0 --from in")
	assert.ErrorContains(t, err, "new work on lab1 is kept but not graded")
	assertAsReleased(t)
	assertReportsAre(t, bodies)
}
