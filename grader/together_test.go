package grader

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/internal/source"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

func loadCounter(t *testing.T, s *Session, files map[string]string) *Attempt {
	t.Helper()
	a := s.Load(t.Context(), source.Folder(submit(t, files)), anyCounter)
	t.Cleanup(a.Close)
	return a
}

func gradeUntimed(t *testing.T, a *Attempt) report.Exercise {
	t.Helper()
	result := a.Grade(t.Context(), Settings{Seed: 1, Effort: 0.01, Skip: realTime})
	require.NotEqual(t, report.Error, result.Status, result.Reason)
	for i := range result.Checks {
		result.Checks[i].Seconds = 0
	}
	return result
}

func TestAttemptsBuiltTogetherGetTheReportsThatTheyGetAlone(t *testing.T) {
	withHelper := func(next string) map[string]string {
		return map[string]string{
			counterFile: "package counter\nimport \"coursework/util\"\nfunc New(int) *util.C { return util.New(0) }\n",
			"util/u.go": strings.Replace(counterHead, "counter", "util", 1) + next,
		}
	}
	cases := []struct {
		name   string
		files  map[string]string
		shares bool
		status report.Status
	}{
		{"right helper", withHelper(rightNext), true, report.Pass},
		{"wrong helper of the same name", withHelper(lossyNext), true, report.Fail},
		{"init", withHelper(rightNext + "func init() { panic(1) }"), false, report.Fail},
		{"variable", withHelper(rightNext + "var _ = func() int { panic(1) }()"), false, report.Fail},
		{"type error", withHelper("func f() int {}"), false, report.Fail},
	}
	s, err := Open(t.Context())
	require.NoError(t, err)
	defer s.Close()
	var needs []Need
	for _, c := range cases {
		needs = append(needs, Need{Attempt: loadCounter(t, s, c.files), Checks: []exercise.Check{exercise.Schedules}})
	}
	s.BuildTogether(t.Context(), needs)
	shared, err := os.Stat(needs[0].Attempt.binaries[rewritten].path)
	require.NoError(t, err)

	for i, c := range cases {
		a := needs[i].Attempt
		own, _ := os.Stat(a.binaries[rewritten].path)
		assert.Equal(t, c.shares, os.SameFile(shared, own), c.name)
		assert.Empty(t, a.binaries[raced].path+a.binaries[plain].path, c.name)
		result := gradeUntimed(t, a)
		assert.Equal(t, c.status, result.Status, c.name)
		if c.shares {
			assert.Equal(t, gradeUntimed(t, loadCounter(t, s, c.files)), result, c.name)
		}
		a.Close() // the others must outlast it
	}
}

func TestAnAttemptThatOnlyTheCompilerRefusesSpoilsNoOther(t *testing.T) {
	s, err := Open(t.Context())
	require.NoError(t, err)
	defer s.Close()
	right := loadCounter(t, s, map[string]string{counterFile: counterHead + rightNext})
	huge := loadCounter(t, s, map[string]string{counterFile: counterHead + rightNext + "type T chan [1 << 20]byte"})
	require.NoError(t, huge.problem)
	s.BuildTogether(t.Context(), []Need{{Attempt: right, Compile: true}, {Attempt: huge, Compile: true}})

	assert.NoError(t, right.Compile(t.Context()))
	var fault *source.Fault
	require.ErrorAs(t, huge.Compile(t.Context()), &fault)
	assert.Equal(t, counterFile, fault.Finding.File)
}
