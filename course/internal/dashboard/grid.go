package dashboard

import (
	"cmp"
	"fmt"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

const rowsPerPage = 50

// grid is the page of students by exercises.
type grid struct {
	scope
	Query        url.Values
	Students     int
	Statuses     statuses
	Distribution distribution
	InPercent    bool

	Filter             string // in words, if the rows are those with a finding
	Rows               []gridRow
	Found, First, Last int
	Previous, Next     string
}

type gridRow struct {
	ID, Name string
	Total    total
	Groups   [][]cell
	row      *row
}

func (d *dashboard) classPage(r *http.Request) (frame, error) {
	c, err := d.class(r.Context())
	if err != nil {
		return frame{}, err
	}
	g := &grid{Query: r.URL.Query(), Students: len(c.rows)}
	if g.scope, err = c.scope("", g.Query); err != nil {
		return frame{}, err
	}
	columns := g.columns()
	wanted, err := g.filter(columns)
	if err != nil {
		return frame{}, err
	}
	for _, r := range c.rows {
		for _, column := range columns {
			g.Statuses.add(r.cells[column.index].Status)
		}
		if wanted(r) {
			g.Rows = append(g.Rows, gridRow{ID: r.ID, Name: nameOf(r.Student), Total: g.total(r), row: r})
		}
	}
	g.Distribution, g.InPercent = g.distribution(c.rows)
	g.sort(columns)
	g.turnToPage()
	return frame{Course: c.course, Title: "Students", Content: g}, nil
}

func columnOf(columns []column, id string) (column, bool) {
	if i := slices.IndexFunc(columns, func(c column) bool { return c.ID == id }); i >= 0 {
		return columns[i], true
	}
	return column{}, false
}

// filter picks the students who match every word of the search, and have the finding, if any.
func (g *grid) filter(columns []column) (wanted func(*row) bool, err error) {
	words := strings.Fields(folded(g.Query.Get("q")))
	matches := func(r *row) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(r.searchText, word) })
	}
	id := g.Query.Get("exercise")
	if id == "" {
		return matches, nil
	}
	column, ok := columnOf(columns, id)
	if !ok {
		return nil, notFound(fmt.Sprintf("There is no exercise %q here.", id))
	}
	sought := finding{g.Query.Get("check"), g.Query.Get("finding")}
	g.Filter = id + ": " + sought.Title
	return func(r *row) bool {
		return matches(r) && slices.Contains(findingsOf(r.cells[column.index].verdict), sought)
	}, nil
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
	} else if key != "total" {
		if key == "id" {
			slices.SortFunc(g.Rows, func(a, b gridRow) int { return strings.Compare(a.ID, b.ID) })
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
			g.Rows[i].Groups = append(g.Rows[i].Groups, r.row.cells[a.Columns[0].index:][:len(a.Columns)])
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
	for _, key := range []string{"assignment", "sort", "exercise", "check", "finding"} {
		if g.Query.Has(key) {
			kept[key] = g.Query[key][:1]
		}
	}
	return kept
}

// Unfiltered is the address of the page without its finding.
func (g *grid) Unfiltered() string {
	return address("", g.Query, "exercise", "", "check", "", "finding", "", "page", "")
}
