package dashboard

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/config"
	"lockstep/internal/exercise"
)

// scope is the part of the course that a page is about: one assignment, or all that are under way.
type scope struct {
	Tabs        []tab
	Assignments []group
}

type tab struct {
	Text, Address string
	Current       bool
}

// group is an assignment, and where it lies in each row.
type group struct {
	*config.Assignment
	index   int
	Columns []column
}

// column is an exercise, and where it lies in each row.
type column struct {
	*exercise.Exercise
	assignment string // the course's, which need not be the catalogue's
	index      int
}

// Name is as short as it can be under its assignment's heading.
func (c column) Name() string { return strings.TrimPrefix(c.ID, c.assignment+"/") }

func (c *class) scope(page string, query url.Values) (scope, error) {
	chosen := query.Get("assignment")
	if _, known := c.course.Assignment(chosen); chosen != "" && !known {
		return scope{}, notFound(fmt.Sprintf("The course has no assignment %q.", chosen))
	}
	tabOf := func(text, id string) tab {
		return tab{text, address(page, nil, "assignment", id, "q", query.Get("q")), id == chosen}
	}
	s, cells := scope{Tabs: []tab{tabOf("All", "")}}, 0
	for i := range c.course.Assignments {
		g := group{Assignment: &c.course.Assignments[i], index: i}
		for j := range g.Exercises {
			g.Columns, cells = append(g.Columns, column{&g.Exercises[j], g.ID, cells}), cells+1
		}
		s.Tabs = append(s.Tabs, tabOf(g.ID, g.ID))
		hasScore := func(r *row) bool { return r.totals[i].Scored }
		if g.ID == chosen || chosen == "" && (g.Released(time.Now()) || slices.ContainsFunc(c.rows, hasScore)) {
			s.Assignments = append(s.Assignments, g)
		}
	}
	return s, nil
}

func (s scope) columns() (columns []column) {
	for _, g := range s.Assignments {
		columns = append(columns, g.Columns...)
	}
	return columns
}

func (s scope) total(r *row) (sum total) {
	for _, g := range s.Assignments {
		part := r.totals[g.index]
		sum.Score, sum.Scored, sum.Overridden = exercise.Round(sum.Score+part.Score), sum.Scored || part.Scored, sum.Overridden || part.Overridden
	}
	return sum
}

// distribution sums up the students' totals over the assignments in which each has a score. If
// those are not the same for all, totals cannot be compared, and it sums up percentages.
func (s scope) distribution(rows []*row) (d distribution, inPercent bool) {
	var scores, percentages []float64
	worth, scoredBy := make([]float64, len(s.Assignments)), make([]int, len(s.Assignments))
	for i, g := range s.Assignments {
		worth[i] = g.MaxPoints()
	}
	for _, r := range rows {
		score, most, scored := 0.0, 0.0, false
		for i, g := range s.Assignments {
			if part := r.totals[g.index]; part.Complete {
				score, most, scored = score+part.Score, most+worth[i], true
				scoredBy[i]++
			}
		}
		if scored {
			scores = append(scores, exercise.Round(score))
		}
		if most > 0 {
			percentages = append(percentages, 100*(score/most))
		}
	}
	most := 0.0
	for i, students := range scoredBy {
		if students == len(scores) {
			most += worth[i]
		} else if students > 0 {
			return distributionOf(percentages, 100), true
		}
	}
	return distributionOf(scores, exercise.Round(most)), false
}
