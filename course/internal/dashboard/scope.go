package dashboard

import (
	"fmt"
	"net/url"
	"slices"
	"time"

	"lockstep/course/internal/config"
	"lockstep/internal/exercise"
)

// scope is the part of the course that a page is about: one assignment, or all that are under way.
type scope struct {
	Tabs        []tab
	Assignments []group
	MaxScore    float64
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
	index int
}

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
			g.Columns, cells = append(g.Columns, column{&g.Exercises[j], cells}), cells+1
		}
		s.Tabs = append(s.Tabs, tabOf(g.ID, g.ID))
		hasScore := func(r *row) bool { return r.totals[i].Scored }
		if g.ID == chosen || chosen == "" && (g.Released(time.Now()) || slices.ContainsFunc(c.rows, hasScore)) {
			s.Assignments, s.MaxScore = append(s.Assignments, g), s.MaxScore+g.MaxPoints()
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
		sum = total{sum.Score + r.totals[g.index].Score, sum.Scored || r.totals[g.index].Scored}
	}
	return total{exercise.Round(sum.Score), sum.Scored}
}
