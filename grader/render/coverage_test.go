package render

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

func TestAPassSaysWhatIsProvedAndWhatIsSampled(t *testing.T) {
	obstacles := map[string]int{"clocks and timers": 2, "random draws": 7}
	for want, coverage := range map[string]report.Coverage{
		"900 schedules of 80 scenarios; 52 small scenarios proved right under every schedule, and the rest only sampled": {
			Scenarios: 80, Proved: 52, Exhausted: []int{60, 60, 55}, Unproved: obstacles,
		},
		"900 schedules of 9 scenarios; 4 small scenarios proved right under every schedule, including every one of two threads with up to two calls each, and the rest only sampled": {
			Scenarios: 9, Proved: 4, ProvedPairs: 4,
		},
		"900 schedules of 1 scenario; 1 small scenario proved right under every schedule": {Scenarios: 1, Proved: 1},
		"900 schedules of 80 scenarios; only sampled, since random draws stood in the way of a proof; exhaustive up to 1 preemption in 3 scenarios": {
			Scenarios: 80, Exhausted: []int{3, 3, 0}, Unproved: obstacles,
		},
	} {
		assert.Equal(t, want, covered(report.Check{Name: exercise.Schedules, Schedules: 900, Coverage: &coverage}))
	}
}
