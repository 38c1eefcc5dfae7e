//go:build slow

package grader

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/job"
	"lockstep/internal/exercise"
)

func TestABranchOnTheMachineIsJudgedAndReplays(t *testing.T) {
	for name, tc := range map[string]struct {
		branch, told string
		check        exercise.Check
	}{
		"a lock on many processors": {"runtime.NumCPU() == 37 { c.mu.Lock(); defer c.mu.Unlock() }", "the number of processors is 37", exercise.Progress},
		"a lock in one year":        {"time.Now().Year() == 2026 { c.mu.Lock(); defer c.mu.Unlock() }", "the clock starts at 2026", exercise.Progress},
		"a lost update on two":      {"runtime.NumCPU() == 2 { n := c.n.Load(); c.n.Store(n + 1); return int(n) }", "the number of processors is 2", exercise.Schedules},
	} {
		t.Run(name, func(t *testing.T) {
			code := strings.Replace(counterHead, `"sync";`, `"runtime"; "sync"; "time";`, 1) + "var _, _ = time.Now, runtime.GC\n" +
				"func (c *C) Next(int) int { if " + tc.branch + "; return int(c.n.Add(1) - 1) }"
			dir := submit(t, map[string]string{counterFile: code})
			failed := firstFailure(t, gradeOne(t, quickly(dir)))
			require.Equal(t, tc.check, failed.Name)
			assert.Contains(t, failed.Finding.Message+failed.Finding.Trace.Host, tc.told)

			token, err := job.ParseToken(failed.Finding.Replay)
			require.NoError(t, err)
			again, err := Replay(t.Context(), dir, anyCounter, token, ReplayOptions{})
			require.NoError(t, err)
			assert.Equal(t, failed.Finding.Message, firstFailure(t, again).Finding.Message)
		})
	}
}
