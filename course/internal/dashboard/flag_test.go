package dashboard

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/handout"
	"lockstep/course/internal/roster"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

func TestAFlagReachesStaff(t *testing.T) {
	s := newSchool(t, 1, roster.Student{ID: "1", Name: "Ada"})
	assert.NotContains(t, s.get("./queue"), "Flagged")
	flag := &report.Flag{Percent: 98, Lines: []report.Lines{{File: "<b>.go", First: 7, Last: 9}}}
	s.write(func(tx *gradebook.Tx) {
		checks := []report.Check{{Name: exercise.Stress, Status: report.Pass, Flag: flag}}
		require.NoError(t, tx.File(t.Context(), s.submit(tx, "1", "warmup/counter", 0), checks))
	})
	const text = "98% of the real calls ran code that no schedule reached: &lt;b&gt;.go:7-9"
	student := s.get("./student?id=1")
	for _, page := range []string{s.get("./queue"), student, s.get(link(t, student, "report"))} {
		assert.Contains(t, page, text)
	}
	assert.Contains(t, s.get("./"), ` flagged" title=`)

	file, err := (&dashboard{Options: s.options()}).fileOn(t.Context(), "1")
	require.NoError(t, err)
	var shown strings.Builder
	file.Write(&shown)
	assert.Contains(t, shown.String(), "is flagged: "+flag.String())
	assert.Equal(t, flag, file.Data().Assignments[0].Exercises[0].Submissions[0].Flag)
}

func TestAnInconclusiveBenchmarkReachesStaff(t *testing.T) {
	const id = "queues/lockfree"
	s := newSchool(t, len(handout.Catalogue().Assignments), roster.Student{ID: "1", Name: "Ada"})
	var task gradebook.Task
	s.write(func(tx *gradebook.Tx) { task = s.submit(tx, "1", id, 0) })
	checks := coursetest.WithBench(s.bases[id].Exercise, report.Check{Status: report.Inconclusive})
	for try := 1; try <= gradebook.BenchTries; try++ {
		task.Stage = task.Stage.Next()
		s.write(func(tx *gradebook.Tx) { require.NoError(t, tx.File(t.Context(), task, checks)) })
		final, student := try == gradebook.BenchTries, s.get("./student?id=1")
		assert.Contains(t, student, "benchmark inconclusive")
		assert.Equal(t, !final, strings.Contains(student, ">provisional<"))
		assert.Equal(t, final, strings.Contains(s.get("./queue"), "Inconclusive benchmarks"))
	}
}
