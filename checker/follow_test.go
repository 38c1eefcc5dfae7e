package checker_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/sched"
)

func TestANumberThatAGuardComparesWithIsTried(t *testing.T) {
	const wraps = 777 // no hint says so
	target := counterObject.Bind(func(int) nexter {
		return &assembled{next: func(p *parts, _ int) int {
			n := p.value.Add(1) - 1
			if sched.Compare(0, sched.Equal, n, wraps) == 0 {
				return 0
			}
			return int(n)
		}}
	})
	target.Searches = target.Searches[:2] // whose scenarios are short
	result, err := checker.Schedules(target, checker.Options{Effort: 0.1})
	require.NoError(t, err)
	require.NotNil(t, result.Failure)
	assert.Greater(t, result.Failure.Trace.Calls, wraps)
}
