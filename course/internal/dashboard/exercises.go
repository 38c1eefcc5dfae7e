package dashboard

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strings"
	"time"
)

// patience is how long a page waits for work that may take longer. It then shows what it has, and reloads.
const patience = 400 * time.Millisecond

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
	Methods      []tally // the commonest first
	Unread       int     // reports that are not among them yet
}

// tally counts the students with a finding, or with any finding in a method.
type tally struct {
	finding
	Students int
	Address  string
	Findings []tally // of a method
}

func (d *dashboard) exercisesPage(r *http.Request) (frame, error) {
	deadline := time.Now().Add(patience)
	c, err := d.class(r.Context())
	if err != nil {
		return frame{}, err
	}
	f := frame{Course: c.course, Title: "Exercises"}
	var o overview
	if o.scope, err = c.scope("exercises", r.URL.Query()); err != nil {
		return frame{}, err
	}
	for _, column := range o.exercises() {
		card := c.card(column)
		if err := d.addFindings(r.Context(), &card, c.rows, deadline); err != nil {
			return frame{}, err
		}
		if o.Cards = append(o.Cards, card); card.Unread > 0 {
			f.Reload = 1
		}
	}
	f.Content = o
	return f, nil
}

func (c *class) card(of column) card {
	result := card{column: of}
	var scores []float64
	for _, r := range c.rows {
		cell := r.cells[of.index]
		if result.Statuses.add(cell.Status); cell.Scored {
			scores = append(scores, cell.Score)
		}
	}
	result.Distribution = distributionOf(scores, of.Points)
	return result
}

func (d *dashboard) addFindings(ctx context.Context, to *card, rows []*row, deadline time.Time) (err error) {
	byFinding, byMethod := map[finding]int{}, map[finding]int{}
	to.Unread, err = d.eachFailure(ctx, rows, to.column, deadline, func(_ *row, findings []finding) {
		for i, f := range findings {
			if byFinding[f]++; !slices.ContainsFunc(findings[:i], func(other finding) bool { return other.Method == f.Method }) {
				byMethod[finding{Method: f.Method}]++
			}
		}
	})
	findings := to.tallies(byFinding)
	to.Methods = to.tallies(byMethod)
	for i, m := range to.Methods {
		to.Methods[i].Findings = slices.DeleteFunc(slices.Clone(findings), func(t tally) bool { return t.Method != m.Method })
	}
	return err
}

func (c *card) tallies(students map[finding]int) (tallies []tally) {
	for f, n := range students {
		tallies = append(tallies, tally{finding: f, Students: n, Address: address("", nil,
			"assignment", c.Assignment, "exercise", c.ID, "method", cmp.Or(f.Method, noMethod), "check", f.Check, "finding", f.Title)})
	}
	slices.SortFunc(tallies, func(a, b tally) int { return cmp.Or(b.Students-a.Students, strings.Compare(a.Address, b.Address)) })
	return tallies
}
