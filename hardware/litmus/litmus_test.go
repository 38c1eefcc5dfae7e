package litmus

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAtomicsAreNeverReordered(t *testing.T) {
	outcomes := StoreBuffering(Atomic, 30*time.Millisecond)
	assert.Positive(t, outcomes.Trials())
	assert.Zero(t, outcomes.Reordered())
}

func TestStoresThatStayBufferedAreCounted(t *testing.T) {
	outcomes := StoreBuffering(func(_, theirs *int32) int32 { return *theirs }, 0)
	assert.Equal(t, Outcomes{{batchSize, 0}, {0, 0}}, outcomes)
}

func TestFalseSharingTimesEachDistance(t *testing.T) {
	results := FalseSharing([]int{8, 128}, 0)
	require.Len(t, results, 2)
	for i, distance := range []int{8, 128} {
		assert.Equal(t, distance, results[i].Distance)
		assert.Equal(t, 2*incrementsPerRun, results[i].Increments)
		assert.Positive(t, results[i].Nanoseconds)
	}
}
