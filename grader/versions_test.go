//go:build slow

package grader

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/internal/exercise"
)

// Whichever Go has built this test, it grades with each one whose root is in LOCKSTEP_TEST_GOROOTS.
func TestAnyGoGivesTheSameGrade(t *testing.T) {
	roots := filepath.SplitList(os.Getenv("LOCKSTEP_TEST_GOROOTS"))
	if len(roots) < 2 {
		require.Empty(t, os.Getenv("CI"), "LOCKSTEP_TEST_GOROOTS must list two versions of Go")
		t.Skip("LOCKSTEP_TEST_GOROOTS does not list two versions of Go")
	}
	importing := func(path string) string {
		return strings.Replace(counterHead, `("sync";`, fmt.Sprintf(`(%q; "sync";`, path), 1)
	}
	for want, code := range map[string]string{
		"pass 10":                            counterHead + rightNext,
		"fail 2 consistency":                 counterHead + lossyNext,
		"fail 0 panic " + counterFile + ":6": counterHead + "func (c *C) Next(int) int { panic(1) }",
		"fail 0 build " + counterFile + ":7": importing("strings") + rightNext + "var _ = strings.CutLast",
		"fail 0 build " + counterFile + ":2": importing("uuid") + rightNext,
		"fail 0 build " + counterFile + ":8": counterHead + rightNext + "\nfunc (*C) Generic[T any]() {}",
	} {
		t.Run(want, func(t *testing.T) {
			opts := quickly(submit(t, map[string]string{counterFile: code}))
			opts.Skip = AllBut(exercise.Sequential, exercise.Schedules)
			var outcomes []string
			for _, root := range roots {
				outcomes = append(outcomes, gradeWith(t, root, opts))
				assert.Equal(t, outcomes[0], outcomes[len(outcomes)-1], root)
			}
			assert.True(t, strings.HasPrefix(outcomes[0], want), outcomes[0])
		})
	}
}

// gradeWith gives the status, the score, the finding and the count of schedules under one Go.
func gradeWith(t *testing.T, root string, opts Options) string {
	t.Setenv("PATH", filepath.Join(root, "bin")+string(filepath.ListSeparator)+os.Getenv("PATH"))
	t.Setenv("GOROOT", root)
	t.Setenv("GOTOOLCHAIN", "local")
	r, err := Check(t.Context(), opts)
	require.NoError(t, err)
	e := r.Exercises[0]
	require.NotNil(t, e.Score, e.Reason)
	version, err := os.ReadFile(filepath.Join(root, "VERSION"))
	require.NoError(t, err)
	assert.Equal(t, strings.Fields(string(version))[0], r.Go)

	outcome, schedules := fmt.Sprint(e.Status, " ", *e.Score), 0
	for _, c := range e.Checks {
		if schedules += c.Schedules; c.Finding != nil {
			outcome += fmt.Sprintf(" %s %s:%d", c.Finding.Kind, c.Finding.File, c.Finding.Line)
		}
	}
	return fmt.Sprint(outcome, " after ", schedules)
}
