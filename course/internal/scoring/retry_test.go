package scoring_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/gradebook"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

func TestTheTriesOfABenchmark(t *testing.T) {
	judged := func(status report.Status, finding *report.Finding) report.Check {
		return report.Promised(exercise.Bench, []report.Promise{{Name: "throughput", Status: status, Finding: finding}})
	}
	unclear, fast := judged(report.Inconclusive, nil), judged(report.Pass, nil)
	slow, wrong := judged(report.Fail, &report.Finding{Kind: report.KindSpeed}), judged(report.Fail, &report.Finding{Kind: report.KindResult})
	crashed := report.Check{Status: report.Fail, Finding: &report.Finding{Kind: report.KindPanic}}
	uncompared := report.Promised(exercise.Bench, []report.Promise{fast.Promises[0], {Name: "against the reference", Status: report.Skip}})
	type tries = []report.Check
	for name, tc := range map[string]struct {
		tries        tries
		score        string
		doubt        string
		inconclusive bool
	}{
		"one that is not clear is provisional":    {tries: tries{unclear}, score: "10", doubt: "try 1 of 3 had no clear result"},
		"and so are two":                          {tries: tries{unclear, unclear}, score: "10", doubt: "try 2 of 3 had no clear result"},
		"three keep the point":                    {tries: tries{unclear, unclear, unclear}, score: "10", inconclusive: true},
		"a pass ends them":                        {tries: tries{unclear, fast}, score: "10"},
		"the last may fail":                       {tries: tries{unclear, unclear, slow}, score: "9"},
		"a clear result stands":                   {tries: tries{fast, slow}, score: "10"},
		"wrong results cost every promise":        {tries: tries{wrong}, score: "5"},
		"in a retry they cost only the benchmark": {tries: tries{unclear, wrong}, score: "9"},
		"and so does a panic":                     {tries: tries{unclear, crashed}, score: "9"},
		"it is final without the reference":       {tries: tries{uncompared}, score: "10"},
	} {
		t.Run(name, func(t *testing.T) {
			c := newClass(t, queues)
			c.Submit("ada", lockfree, "a", onTime)
			c.Grade(lockfree, "a", "")
			stage := gradebook.Checked
			for _, bench := range tc.tries {
				stage = stage.Next()
				c.Bench(lockfree, "a", stage, bench)
			}
			a := c.first("ada")
			e := &a.Work[0]
			assert.Equal(t, tc.score, c.score("ada"))
			assert.Equal(t, tc.inconclusive, a.Inconclusive(e))
			assert.Equal(t, tc.doubt != "", e.Provisional)
			if tc.doubt == "" {
				assert.Empty(t, e.Tasks)
				return
			}
			require.Len(t, a.Doubts, 1)
			assert.Contains(t, a.Doubts[0], tc.doubt)
			assert.Equal(t, []gradebook.Task{c.Task(lockfree, "a", stage.Next())}, e.Tasks)
		})
	}
}

func TestOlderWorkWaitsForARetry(t *testing.T) {
	c := newClass(t, queues)
	c.Submit("ada", lockfree, "older", onTime)
	c.Submit("ada", lockfree, "newer", dayLate)
	c.Grade(lockfree, "newer", "")
	c.Bench(lockfree, "newer", gradebook.Timed, report.Check{Status: report.Inconclusive})
	retry := gradebook.Timed.Next()
	assert.Equal(t, []gradebook.Task{c.Task(lockfree, "newer", retry)}, c.first("ada").Work[0].Tasks)

	c.Bench(lockfree, "newer", retry, report.Check{Status: report.Fail})
	assert.Equal(t, []gradebook.Task{c.Task(lockfree, "older", gradebook.Checked)}, c.first("ada").Work[0].Tasks)
}
