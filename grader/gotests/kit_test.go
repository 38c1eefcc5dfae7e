//go:build slow

package gotests_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/gotests"
	"lockstep/grader/report"
)

func TestTheKitsMemoryModelsServeAnyTest(t *testing.T) {
	const dir = "testdata/kit"
	want := map[string][]string{
		"TestFullFences": nil, "TestReleased": nil, "TestOrderedByOtherMeans": nil, "TestFreedByTheLast": nil,
		"TestLesserFences":    {"test failed", "stale: misses goroutine", "will miss this store"},
		"TestNotReleased":     {"data race", "Store(1, Relaxed)"},
		"TestFreedByTheFirst": {"use after free", "Free(node#1)", "frees node#1 at kit_test.go:", "node#1.holders at kit_test.go:"},
		"TestFreedByBoth":     {"second free", "again frees node#1"},
		"TestFreedByNobody":   {"memory leak", "Alloc() → node#1", "allocates node#1 at kit_test.go:"},
	}
	result, err := gotests.Run(t.Context(), gotests.Options{Dir: dir, Seed: 1, Effort: 0.1})
	require.NoError(t, err)
	require.Len(t, result.Tests, len(want))
	for _, test := range result.Tests {
		if want[test.Name] == nil {
			assert.Equal(t, report.Pass, test.Status, "%+v %+v", test, test.Finding)
			continue
		}
		require.NotNil(t, test.Finding, "%+v", test)
		for _, words := range want[test.Name] {
			assert.Contains(t, fmt.Sprint(test.Finding.Title, test.Finding.Message, test.Finding.Trace), words, test.Name)
		}
		if test.Name == "TestLesserFences" {
			token, err := gotests.ParseToken(test.Finding.Replay)
			require.NoError(t, err)
			again, err := gotests.Replay(t.Context(), dir, token, false)
			require.NoError(t, err)
			require.NotNil(t, again.Finding)
			assert.Equal(t, test.Finding.Trace, again.Finding.Trace)
		}
	}
}
