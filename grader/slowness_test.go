//go:build slow

package grader

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/internal/source"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

func TestOnlyCodeThatGetsNoFurtherRunsOutOfTime(t *testing.T) {
	session := newBenchRig(t).session
	session.limits.CPU = time.Second
	grade := func(t *testing.T, path, work string, effort float64) report.Exercise {
		code := strings.Replace(counterHead, `("sync";`, `("`+path+`"; "sync";`, 1) +
			"func (c *C) Next(int) int { " + work + "; return int(c.n.Add(1) - 1) }\n"
		attempt := session.Load(t.Context(), source.Folder(submit(t, map[string]string{counterFile: code})), anyCounter)
		defer attempt.Close()
		result := attempt.Grade(t.Context(), Settings{Seed: 1, Effort: effort, Skip: AllBut(exercise.Schedules)})
		require.NotEqual(t, report.Error, result.Status, result.Reason)
		return result
	}
	schedules := func(e report.Exercise) (runs int) {
		for _, c := range e.Checks {
			runs += c.Schedules
		}
		return runs
	}
	t.Run("a search may take longer than the limit", func(t *testing.T) {
		assert.Equal(t, report.Pass, grade(t, "strings", `_ = strings.ToUpper(strings.Repeat("a", 1<<12))`, 0.01).Status)
	})
	t.Run("costly libraries count against its budget", func(t *testing.T) {
		costly, cheap := grade(t, "regexp", `_ = regexp.QuoteMeta("a")`, 0.1), grade(t, "strings", `_ = strings.Clone("a")`, 0.1)
		assert.Less(t, schedules(costly), schedules(cheap))
	})
	for name, tc := range map[string]struct{ path, work string }{
		"one call that never ends": {"math/big", "new(big.Int).Binomial(1<<40, 1<<39)"},
		"a loop of slow calls":     {"strings", `for { _ = strings.ToUpper(strings.Repeat("a", 1<<14)) }`},
	} {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, "out of time", firstFailure(t, grade(t, tc.path, tc.work, 0.01)).Finding.Title)
		})
	}
}
