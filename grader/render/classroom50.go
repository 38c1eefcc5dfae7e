package render

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"time"

	"lockstep/grader/report"
)

// Classroom 50 shows a student only names and scores, unless it finds this file of Markdown beside
// the result. It becomes the text of a release, of which GitHub takes 125,000 characters.
const (
	Classroom50Body      = "release-body.md"
	Classroom50BodyLimit = 100_000
)

// Classroom50Result is Classroom 50's result.json, which allows no other keys at the top.
type Classroom50Result struct {
	Schema         string            `json:"schema"`
	Classroom      string            `json:"classroom"`
	Assignment     string            `json:"assignment"`
	AssignmentType string            `json:"assignment_type"`
	Owner          string            `json:"owner"`
	Submission     string            `json:"submission"`
	Commit         string            `json:"commit"`
	Release        string            `json:"release"`
	Review         string            `json:"review"`
	Datetime       string            `json:"datetime"`
	Score          int               `json:"score"`
	MaxScore       int               `json:"max-score"`
	Tests          []classroom50Test `json:"tests"`
}

type classroom50Test struct {
	Name     string `json:"test-name"`
	Passed   bool   `json:"passed"`
	Score    int    `json:"score"`
	MaxScore int    `json:"max-score"`
	Output   string `json:"output"`
}

// NewClassroom50 begins a result from the variables that Classroom 50's runner sets.
func NewClassroom50(getenv func(string) string, now time.Time) (Classroom50Result, error) {
	var unset []string
	need := func(name string) string {
		if getenv(name) == "" {
			unset = append(unset, name)
		}
		return getenv(name)
	}
	result := Classroom50Result{
		Schema: "classroom50/result/v1", Classroom: need("CLASSROOM"), Assignment: need("ASSIGNMENT"),
		AssignmentType: cmp.Or(getenv("ASSIGNMENT_TYPE"), "individual"), Owner: need("OWNER"),
		Submission: need("SUBMISSION_TAG"), Commit: need("COMMIT_URL"), Release: need("RELEASE_URL"),
		Review:   cmp.Or(getenv("REVIEW_URL"), getenv("COMMIT_URL")),
		Datetime: now.UTC().Format(time.RFC3339), Tests: []classroom50Test{},
	}
	if len(unset) > 0 {
		return result, fmt.Errorf("these variables of Classroom 50's runner are not set: %s; run this from its autograder.py, or set them",
			strings.Join(unset, ", "))
	}
	return result, nil
}

// Classroom50 completes a result with a test for each exercise. It fails if one has no score.
func (t Terminal) Classroom50(result Classroom50Result, r report.Report) (Classroom50Result, error) {
	if err := allScored(r); err != nil {
		return result, err
	}
	for _, e := range r.Exercises {
		test := classroom50Test{Name: e.ID, Passed: e.Status == report.Pass, Output: t.exerciseText(e)}
		test.Score, test.MaxScore = wholePoints(*e.Score, e.MaxScore)
		result.Tests = append(result.Tests, test)
		result.Score += test.Score
		result.MaxScore += test.MaxScore
	}
	return result, nil
}

// wholePoints rounds to the nearest point, but never up to full marks, nor an exercise to nothing.
func wholePoints(score, maxScore float64) (whole, wholeMax int) {
	if maxScore > 0 {
		wholeMax = max(int(math.Round(maxScore)), 1)
	}
	if score >= maxScore {
		return wholeMax, wholeMax
	}
	return min(int(math.Round(score)), wholeMax-1), wholeMax
}
