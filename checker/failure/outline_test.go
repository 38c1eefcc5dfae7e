package failure_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"lockstep/checker/failure"
)

func TestAnOutlineFitsAndKeepsAFewCauses(t *testing.T) {
	const room, causes = 30, 10
	r := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		ranks := make([]int, 1+r.IntN(400))
		for i := range ranks {
			ranks[i] = r.IntN(failure.Cause)
		}
		for range causes {
			ranks[r.IntN(len(ranks))] = failure.Cause
		}
		shown, lines := failure.Outline(ranks, room), 0
		for i := range shown {
			require.True(t, shown[i] || ranks[i] < failure.Cause)
			if shown[i] || i == 0 || shown[i-1] {
				lines++
			}
		}
		require.LessOrEqual(t, lines, room)
	}
}
