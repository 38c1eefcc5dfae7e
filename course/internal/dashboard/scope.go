package dashboard

import (
	"fmt"
	"net/url"
	"path"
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
	Whole       bool // no assignment was chosen
}

type tab struct {
	Text, Address string
	Current       bool
}

// group is an assignment, and where it lies in each row.
type group struct {
	*config.Assignment
	index   int
	Columns []column // its exercises, and then its manual items
}

// column is an exercise or a manual item, and where it lies in each row.
type column struct {
	ID, Title  string
	Item       string // empty for an exercise
	Assignment string // the course's, which need not be the catalogue's
	Points     float64
	Prefix     string // it goes before Name where that would not tell the column apart
	index      int
}

// Name is the last part of the id.
func (c column) Name() string {
	if c.Item != "" {
		return c.Item
	}
	return path.Base(c.ID)
}

func groupsOf(course *config.Course) (groups []group) {
	cells := 0
	for i := range course.Assignments {
		g := group{Assignment: &course.Assignments[i], index: i}
		for _, e := range g.Exercises {
			g.Columns = append(g.Columns, column{ID: e.ID, Title: e.Title, Points: e.MaxPoints()})
		}
		for _, item := range g.Manual {
			g.Columns = append(g.Columns, column{ID: g.ID + ":" + item.Name, Title: "Marked by hand", Item: item.Name, Points: item.Points})
		}
		for j := range g.Columns {
			g.Columns[j].Assignment, g.Columns[j].index, cells = g.ID, cells, cells+1
		}
		groups = append(groups, g)
	}
	return groups
}

func (c *class) group(assignment string) (group, error) {
	for _, g := range groupsOf(c.course) {
		if g.ID == assignment {
			return g, nil
		}
	}
	return group{}, noAssignment(assignment)
}

func (c *class) exercise(id string) (column, error) {
	if of, found := columnOf(scope{Assignments: groupsOf(c.course)}.exercises(), id); found {
		return of, nil
	}
	return column{}, notFound(fmt.Sprintf("The course has no exercise %q.", id))
}

func noAssignment(id string) error {
	return notFound(fmt.Sprintf("The course has no assignment %q.", id))
}

func (c *class) scope(page string, query url.Values) (scope, error) {
	chosen := query.Get("assignment")
	if _, known := c.course.Assignment(chosen); chosen != "" && !known {
		return scope{}, noAssignment(chosen)
	}
	tabOf := func(text, id string) tab {
		return tab{text, address(page, nil, "assignment", id, "q", query.Get("q"), "section", query.Get("section")), id == chosen}
	}
	s := scope{Tabs: []tab{tabOf("All", "")}, Whole: chosen == ""}
	for _, g := range groupsOf(c.course) {
		s.Tabs = append(s.Tabs, tabOf(g.ID, g.ID))
		hasScore := func(r *row) bool { return r.totals[g.index].Scored }
		if g.ID == chosen || s.Whole && (g.Released(time.Now()) || slices.ContainsFunc(c.rows, hasScore)) {
			s.Assignments = append(s.Assignments, g)
		}
	}
	s.tellApart()
	return s, nil
}

// tellApart gives a prefix to each column whose name is another's too, or that comes from elsewhere
// in the catalogue.
func (s scope) tellApart() {
	named := map[string]int{}
	for _, c := range s.columns() {
		named[strings.ToLower(c.Name())]++
	}
	for _, g := range s.Assignments {
		for i, c := range g.Columns {
			prefix := strings.TrimSuffix(c.ID, c.Name())
			if named[strings.ToLower(c.Name())] > 1 || c.Item == "" && prefix != g.ID+"/" {
				g.Columns[i].Prefix = prefix
			}
		}
	}
}

func (s scope) columns() (columns []column) {
	for _, g := range s.Assignments {
		columns = append(columns, g.Columns...)
	}
	return columns
}

func (s scope) exercises() []column {
	return slices.DeleteFunc(s.columns(), func(c column) bool { return c.Item != "" })
}

func (s scope) total(r *row) (sum total) {
	if len(s.Assignments) == 1 {
		return r.totals[s.Assignments[0].index]
	}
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
