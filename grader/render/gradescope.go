package render

import (
	"fmt"
	"strings"

	"lockstep/grader/report"
)

// GradescopeMemory is the bytes that Gradescope gives an autograder by default.
const GradescopeMemory = 768 << 20

// GradescopeResults is Gradescope's results.json, with a test for each exercise.
type GradescopeResults struct {
	Score        float64          `json:"score"`
	Output       string           `json:"output"`
	OutputFormat string           `json:"output_format"`
	Tests        []gradescopeTest `json:"tests"`
}

type gradescopeTest struct {
	Name         string  `json:"name"`
	Status       string  `json:"status"`
	Score        float64 `json:"score"`
	MaxScore     float64 `json:"max_score"`
	Output       string  `json:"output"`
	OutputFormat string  `json:"output_format"`
}

// Gradescope gives r as Gradescope reads it. It fails if an exercise has no score.
func (t Terminal) Gradescope(r report.Report) (GradescopeResults, error) {
	if err := allScored(r); err != nil {
		return GradescopeResults{}, err
	}
	const notHTML = "text"
	results := GradescopeResults{
		Score: r.Score, OutputFormat: notHTML, Tests: []gradescopeTest{},
		Output: strings.Join(append([]string{"Score: " + total(r)}, caveats(r)...), "\n"),
	}
	for _, e := range r.Exercises {
		test := gradescopeTest{Name: e.ID, Status: "failed", Score: *e.Score, MaxScore: e.MaxScore, Output: t.exerciseText(e), OutputFormat: notHTML}
		if e.Status == report.Pass {
			test.Status = "passed"
		}
		results.Tests = append(results.Tests, test)
	}
	return results, nil
}

// allScored guards the formats that cannot say "no score", where an error would read as a zero.
func allScored(r report.Report) error {
	for _, e := range r.Exercises {
		if e.Score == nil {
			return fmt.Errorf("no result is written, since %s could not be graded and that must not count as a zero: %s", e.ID, harmless(e.Reason))
		}
	}
	return nil
}
