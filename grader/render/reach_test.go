package render

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

func TestAPassSaysHowFarItWentAndWhatItMissed(t *testing.T) {
	c := report.Check{
		Name: exercise.Sequential, Status: report.Pass, Schedules: 2, Coverage: &report.Coverage{Reached: map[string]int{"threads": 128}},
		Unreached: []report.Lines{{File: "a.go", First: 3, Last: 3}, {File: "b.go", First: 4, Last: 6}},
	}
	assert.Equal(t, "2 runs; went up to 128 threads", outcome(c))
	assert.Contains(t, remarks(report.Exercise{Checks: []report.Check{c}})[0], "No schedule reached a.go:3, b.go:4-6.")
}
