package dashboard

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"lockstep/course/internal/gradebook"
)

const mostFindings = 5

// overview is the page of exercises.
type overview struct {
	scope
	Cards []card
}

// card sums up the submissions of one exercise that count.
type card struct {
	column
	Statuses     statuses
	Distribution distribution
	Findings     []tally // the commonest first
	Rarer        int     // how many other findings there are
}

// finding is what the failures of different students can have in common.
type finding struct{ Check, Title string }

type tally struct {
	finding
	Students int
	Address  string
}

func (d *dashboard) exercisesPage(r *http.Request) (frame, error) {
	c, err := d.class(r.Context())
	if err != nil {
		return frame{}, err
	}
	var o overview
	if o.scope, err = c.scope("exercises", r.URL.Query()); err != nil {
		return frame{}, err
	}
	for _, column := range o.columns() {
		o.Cards = append(o.Cards, c.card(column))
	}
	return frame{Course: c.course, Title: "Exercises", Content: o}, nil
}

func (c *class) card(of column) card {
	result := card{column: of}
	var scores []float64
	verdicts := map[*gradebook.Verdict]int{}
	for _, r := range c.rows {
		cell := r.cells[of.index]
		result.Statuses.add(cell.Status)
		verdicts[cell.verdict]++
		if cell.Scored {
			scores = append(scores, cell.Score)
		}
	}
	result.Distribution = distributionOf(scores, of.MaxPoints())
	students := map[finding]int{}
	for verdict, n := range verdicts {
		for _, f := range findingsOf(verdict) {
			students[f] += n
		}
	}
	for f, n := range students {
		result.Findings = append(result.Findings, tally{f, n, address("", nil, "assignment", of.assignment, "exercise", of.ID, "check", f.Check, "finding", f.Title)})
	}
	slices.SortFunc(result.Findings, func(a, b tally) int { return cmp.Or(b.Students-a.Students, strings.Compare(a.Address, b.Address)) })
	result.Findings, result.Rarer = result.Findings[:min(len(students), mostFindings)], max(len(students)-mostFindings, 0)
	return result
}

// findingsOf lists each finding of a verdict once. The verdict may be nil.
func findingsOf(verdict *gradebook.Verdict) (findings []finding) {
	if verdict == nil {
		return nil
	}
	for _, check := range verdict.Checks {
		for _, f := range check.Findings() {
			if found := (finding{string(check.Name), cmp.Or(f.Title, string(f.Kind))}); !slices.Contains(findings, found) {
				findings = append(findings, found)
			}
		}
	}
	return findings
}
