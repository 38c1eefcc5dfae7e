package render

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

func TestSpeedShowsEachMarginAndWhereTheTimeGoes(t *testing.T) {
	at := func(line int) report.Site { return report.Site{File: "a/b/b.go", Line: line} }
	finding := &report.Finding{Kind: report.KindSpeed, Title: "too slow", Message: "It is slow.", Site: at(9), Spots: []report.Spot{
		{Site: at(9), Cost: "most of the time", Code: "work()"},
		{Site: at(4), Cost: "the rest", Code: "x := <b>"},
		{Site: at(9), Cost: "a line moves", Code: "work()"},
	}}
	check := report.Promised(exercise.Bench, []report.Promise{{Name: "throughput", Status: report.Fail, Finding: finding, Measures: []report.Measure{
		{Name: "one thread", Status: report.Fail, Measured: 0.1, Bound: 0.3, Unit: "times"},
		{Name: "4 modelled cores", Status: report.Pass, Measured: 2000, Bound: 500, Unit: "calls"},
		{Name: "2 threads", Status: report.Skip, Bound: 0.1, Unit: "times", Reason: "there is no reference"},
	}}})
	var text strings.Builder
	require.NoError(t, Terminal{Width: 100}.Exercise(&text, report.Exercise{ID: "a/b", Status: report.Fail, Checks: []report.Check{check}}))
	assert.Equal(t, `FAIL a/b  no score
  ✗ bench
    ✗ throughput
      ✗ one thread:  0.1 times (at least 0.3, so 3.0× too slow)
      ✓ 4 modelled cores:  2,000 calls (at least 500, a margin of 4.0×)
      - 2 threads:  not measured, since there is no reference (at least 0.1 times)

FAIL a/b: too slow

  It is slow.

  a/b/b.go:9: work()
      most of the time
      a line moves
  a/b/b.go:4: x := <b>
      the rest
`, text.String())
}
