package toolchain

import (
	"context"
	"os"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOnlyTheFirstBuildOfAKindRunsAlone(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, begun := newColdStart(), make(chan func(), 4)
		build := func(ctx context.Context, race bool) {
			go func() {
				if done, err := c.takeTurn(ctx, race); err == nil {
					begun <- done
				}
			}()
			synctest.Wait()
		}
		cancelled, cancel := context.WithCancel(t.Context())
		build(cancelled, false)
		for range 3 {
			build(t.Context(), false)
		}
		require.Len(t, begun, 1)
		first := <-begun

		build(t.Context(), true)
		require.Len(t, begun, 1, "the race detector's packages are others")
		<-begun

		cancel()
		first()
		synctest.Wait()
		require.Len(t, begun, 1, "the cache may still lack anything")
		(<-begun)()
		synctest.Wait()
		assert.Len(t, begun, 2)
	})
}

func TestAColdCacheShowsInWhatGoCompiles(t *testing.T) {
	for text, tc := range map[string]struct {
		kept string
		cold bool
	}{
		"internal/abi\nruntime\n":                                {"", true},
		"lockstep/checker\r\n":                                   {"", true},
		"runtime/debug\nlockstep/checker/sim\nlockstep/child\n":  {"", false},
		"lockstep/submission/a\n# lockstep/checker\na.go:1: bad": {"# lockstep/checker\na.go:1: bad", false},
	} {
		c := complaints{cold: newColdStart()}
		for i := range len(text) { // a pipe may cut anywhere
			_, _ = c.Write([]byte{text[i]})
		}
		assert.Equal(t, tc.kept, string(c.Bytes()))
		select {
		case <-c.cold.seen:
			assert.True(t, tc.cold, text)
		default:
			assert.False(t, tc.cold, text)
		}
	}
}

func FuzzComplaints(f *testing.F) {
	f.Add("runtime\n# a\nb.go:1: c\n", uint(3))
	f.Fuzz(func(t *testing.T, text string, cut uint) {
		whole, parts := complaints{cold: newColdStart()}, complaints{cold: newColdStart()}
		cut %= uint(len(text) + 1)
		_, _ = whole.Write([]byte(text))
		_, _ = parts.Write([]byte(text[:cut]))
		_, _ = parts.Write([]byte(text[cut:]))
		assert.Equal(t, string(whole.Bytes()), string(parts.Bytes()))
	})
}

func TestTheStudentsWorkflowBuildsWithOurFlags(t *testing.T) {
	workflow, err := os.ReadFile("../../../course/internal/handout/templates/workflow.yml")
	require.NoError(t, err)
	assert.Contains(t, strings.ReplaceAll(string(workflow), "\r", ""), "GOFLAGS: "+strings.Join(buildFlags, " ")+"\n")
}
