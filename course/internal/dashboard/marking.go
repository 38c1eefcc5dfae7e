package dashboard

import (
	"net/http"
	"slices"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
)

// marking is the page that says how far marking by hand has come.
type marking struct {
	scope
	Round    round
	Sections []string
	Piles    []pile
	Before   *handled
}

// pile is one assignment's marking.
type pile struct {
	group
	Round   round
	Waiting int // students or teams
	Items   []progress
	Release *gradebook.Release
}

type progress struct {
	column
	Round                             round
	Marked, Outdated, Unmarked, Other int
	Distribution                      distribution
}

func (d *dashboard) markingPage(r *http.Request) (frame, error) {
	c, err := d.class(r.Context())
	if err != nil {
		return frame{}, err
	}
	m := marking{Round: roundOf(r.URL.Query())}
	if m.scope, err = c.scope("marking", r.URL.Query()); err != nil {
		return frame{}, err
	}
	for _, student := range c.rows {
		m.Sections = append(m.Sections, student.Section)
	}
	slices.Sort(m.Sections)
	m.Sections = slices.DeleteFunc(slices.Compact(m.Sections), func(section string) bool { return section == "" })
	for _, g := range m.Assignments {
		m.Piles = append(m.Piles, c.pile(g, round{Assignment: g.ID, Section: m.Round.Section}))
	}
	slices.SortStableFunc(m.Piles, func(a, b pile) int { return min(len(b.Items), 1) - min(len(a.Items), 1) }) // those with items first
	m.Before = d.handled(r)
	return frame{Course: c.course, Title: "Marking", Content: m, Revision: c.revision}, nil
}

func (c *class) pile(g group, walk round) pile {
	p := pile{group: g, Round: walk, Waiting: len(walk.waiting(c, g, "")), Release: c.releases[g.ID]}
	for _, item := range g.Columns[len(g.Exercises):] {
		counts := progress{column: item, Round: round{g.ID, item.Item, walk.Section}}
		var scores []float64
		for _, student := range c.rows {
			switch cell := student.cells[item.index]; {
			case !walk.takes(student):
			case cell.Outdated:
				counts.Outdated, scores = counts.Outdated+1, append(scores, cell.Score)
			case cell.Status == scoring.Marked:
				counts.Marked, scores = counts.Marked+1, append(scores, cell.Score)
			case cell.Status == scoring.Unmarked:
				counts.Unmarked++
			default:
				counts.Other++
			}
		}
		counts.Distribution = distributionOf(scores, item.Points)
		p.Items = append(p.Items, counts)
	}
	return p
}

// handled is the student whom a round has just left, with their marks as they are stored.
type handled struct {
	Name, Address string
	Items         []scoring.Item
}

func (d *dashboard) handled(r *http.Request) *handled {
	walk, student := roundOf(r.URL.Query()), r.URL.Query().Get("after")
	if student == "" {
		return nil
	}
	f, a, err := d.standing(r.Context(), student, walk.Assignment)
	if err != nil {
		return nil // it is only a reminder
	}
	return &handled{f.Name, walk.At(student), a.Items}
}
