//go:build slow

package selftest

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/assignments"
	"lockstep/grader/render"
	"lockstep/internal/exercise"
)

func TestWhatAStudentReadsShowsTheCause(t *testing.T) {
	for _, tc := range []struct{ id, mutant, says string }{
		{"hashing/striped", "grows-a-stale-table", `(?s)current.Store\(table#\d\)  set.go:\d+ from :\d+.*current.Store\(table#\d\).*overwrites what thread \d wrote`},
		{"hashing/probing", "no-versions", `(?s)Remove\(\d+\) → true.*Remove\(\d+\)\s+(→|returned)\s+true`},
		{"skiplists/lockfree", "wipes-a-mark-on-a-retry", `overwrites what thread \d wrote`},
		{"kernel/rcu", "gives-up-on-a-stall", `(?s)✓ sequential.*✗ schedules +grace period too short`},
		{"kernel/seqlock", "accepts-odd", `The read is torn`},
		{"stacks/treiber", "stores-after-a-long-start", `overwrites what thread \d wrote`},
	} {
		t.Run(tc.mutant, func(t *testing.T) {
			e, _ := assignments.BuiltIn().Find(tc.id)
			summary, err := Run(t.Context(), Options{Reference: "../../reference", Exercises: []exercise.Exercise{e}, Name: tc.mutant})
			require.NoError(t, err)
			require.Empty(t, summary.Cases[0].Problems)
			var text strings.Builder
			require.NoError(t, render.Terminal{Width: 120}.Exercise(&text, summary.Cases[0].Results[0]))
			assert.Regexp(t, tc.says, text.String())
			assert.NotRegexp(t, `(?m):\d+: }$`, text.String())
			assert.Less(t, strings.Count(text.String(), "\n"), 100)
		})
	}
}
