package dashboard

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"lockstep/course/internal/scoring"
)

const rowsPerPage = 50

// grid is the page of students by exercises.
type grid struct {
	scope
	Query        url.Values
	Students     int
	Statuses     statuses
	Unmarked     int // marks that are still to be given
	Distribution distribution
	InPercent    bool

	Filter             string // in words, if the rows are those with a finding
	Unread             int    // reports that may have it too
	Rows               []gridRow
	Found, First, Last int
	Previous, Next     string
}

type gridRow struct {
	ID, Name string
	Total    total
	Term     scoring.Total
	Groups   [][]placed
	row      *row
}

// placed is a cell with the page that it leads to.
type placed struct {
	cell
	Address string
}

func place(r *row, at column) placed {
	switch c := r.cells[at.index]; {
	case at.Item != "":
		return placed{c, workAddress(r.ID, at.Assignment)}
	case c.Submission != 0 && (c.Status == scoring.Pass || c.Status == scoring.Fail):
		return placed{c, reportAddress(r.ID, c.Submission)}
	default:
		return placed{c, studentAddress(r.ID) + "#" + at.Assignment}
	}
}

func (d *dashboard) classPage(r *http.Request) (frame, error) {
	deadline := time.Now().Add(patience)
	c, err := d.class(r.Context())
	if err != nil {
		return frame{}, err
	}
	g := &grid{Query: r.URL.Query(), Students: len(c.rows)}
	if g.scope, err = c.scope("", g.Query); err != nil {
		return frame{}, err
	}
	columns := g.columns()
	wanted, err := d.filter(r.Context(), g, c.rows, deadline)
	if err != nil {
		return frame{}, err
	}
	for _, r := range c.rows {
		for _, column := range columns {
			if status := r.cells[column.index].Status; column.Item == "" {
				g.Statuses.add(status)
			} else if status == scoring.Unmarked {
				g.Unmarked++
			}
		}
	}
	for _, r := range wanted {
		g.Rows = append(g.Rows, gridRow{ID: r.ID, Name: nameOf(r.Student), Total: g.total(r), Term: r.term, row: r})
	}
	g.Distribution, g.InPercent = g.distribution(c.rows)
	g.sort(columns)
	g.turnToPage()
	return frame{Course: c.course, Title: "Students", Content: g, Reload: min(g.Unread, 1)}, nil
}

func columnOf(columns []column, id string) (column, bool) {
	if i := slices.IndexFunc(columns, func(c column) bool { return c.ID == id }); i >= 0 {
		return columns[i], true
	}
	return column{}, false
}

// noMethod stands in an address for findings that lie in no method.
const noMethod = "-"

// filter picks the students who match the search, and have the finding, if any.
func (d *dashboard) filter(ctx context.Context, g *grid, rows []*row, deadline time.Time) (wanted []*row, err error) {
	matches, id := searchFor(g.Query.Get("q")), g.Query.Get("exercise")
	rows = slices.DeleteFunc(slices.Clone(rows), func(r *row) bool { return !matches(r) })
	if id == "" {
		return rows, nil
	}
	column, ok := columnOf(g.exercises(), id)
	if !ok {
		return nil, notFound(fmt.Sprintf("There is no exercise %q here.", id))
	}
	sought := finding{g.Query.Get("method"), g.Query.Get("check"), g.Query.Get("finding")}
	if g.Filter = id + ": " + cmp.Or(sought.Title, "any finding"); sought.Method != "" && sought.Method != noMethod {
		g.Filter += " in " + sought.Method
	}
	g.Unread, err = d.eachFailure(ctx, rows, column, deadline, func(r *row, findings []finding) {
		if slices.ContainsFunc(findings, sought.covers) {
			wanted = append(wanted, r)
		}
	})
	return wanted, err
}

// covers reports whether f has each part that is sought.
func (sought finding) covers(f finding) bool {
	f.Method = cmp.Or(f.Method, noMethod)
	return f == finding{cmp.Or(sought.Method, f.Method), cmp.Or(sought.Check, f.Check), cmp.Or(sought.Title, f.Title)}
}

// sort orders rows, which come by name. Those without a score stay last, whichever the direction.
func (g *grid) sort(columns []column) {
	key, descending := strings.CutPrefix(g.Query.Get("sort"), "-")
	score := func(r gridRow) total { return r.Total }
	if column, ok := columnOf(columns, key); ok {
		score = func(r gridRow) total {
			c := r.row.cells[column.index]
			return total{Score: c.Score, Scored: c.Scored}
		}
	} else if key == "term" {
		score = func(r gridRow) total {
			if r.Term.SoFar == nil {
				return total{}
			}
			return total{Score: *r.Term.SoFar, Scored: true}
		}
	} else if key != "total" {
		if key == "id" {
			slices.SortFunc(g.Rows, func(a, b gridRow) int { return strings.Compare(a.row.idKey, b.row.idKey) })
		}
		if descending {
			slices.Reverse(g.Rows)
		}
		return
	}
	rank := func(r gridRow) float64 {
		switch s := score(r); {
		case !s.Scored:
			return math.Inf(1)
		case descending:
			return -s.Score
		default:
			return s.Score
		}
	}
	slices.SortFunc(g.Rows, func(a, b gridRow) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), strings.Compare(a.row.sortKey, b.row.sortKey))
	})
}

func (g *grid) turnToPage() {
	g.Found = len(g.Rows)
	pages := max(1, (g.Found+rowsPerPage-1)/rowsPerPage)
	page, _ := strconv.Atoi(g.Query.Get("page"))
	page = min(max(page, 1), pages)
	g.First, g.Last = (page-1)*rowsPerPage+1, min(page*rowsPerPage, g.Found)
	g.Rows = g.Rows[g.First-1 : g.Last]
	for i, r := range g.Rows {
		for _, a := range g.Assignments {
			var cells []placed
			for _, column := range a.Columns {
				cells = append(cells, place(r.row, column))
			}
			g.Rows[i].Groups = append(g.Rows[i].Groups, cells)
		}
	}
	if page > 1 {
		g.Previous = address("", g.Query, "page", strconv.Itoa(page-1))
	}
	if page < pages {
		g.Next = address("", g.Query, "page", strconv.Itoa(page+1))
	}
}

// heading is the head of a column that can be sorted by.
type heading struct{ Text, Address, Order string }

// Heading links to the order by key, or if that is in force, to its reverse.
func (g *grid) Heading(key, text string) heading {
	h, next := heading{Text: text}, key
	switch cmp.Or(g.Query.Get("sort"), "name") {
	case key:
		h.Order, next = "ascending", "-"+key
	case "-" + key:
		h.Order = "descending"
	}
	h.Address = address("", g.Query, "sort", next, "page", "")
	return h
}

// Kept gives the settings that a new search carries along.
func (g *grid) Kept() url.Values {
	kept := url.Values{}
	for _, key := range []string{"assignment", "sort", "exercise", "method", "check", "finding"} {
		if g.Query.Has(key) {
			kept[key] = g.Query[key][:1]
		}
	}
	return kept
}

// Unfiltered is the address of the page without its finding.
func (g *grid) Unfiltered() string {
	return address("", g.Query, "exercise", "", "method", "", "check", "", "finding", "", "page", "")
}
