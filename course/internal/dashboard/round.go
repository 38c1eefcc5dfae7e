package dashboard

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"time"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
)

// round is a walk through the class by name, to mark one assignment. It may keep to one item, and
// to one section.
type round struct{ Assignment, Item, Section string }

func roundOf(query url.Values) round {
	return round{query.Get("assignment"), query.Get("item"), query.Get("section")}
}

func (r round) address(page string, more ...string) string {
	return address(page, nil, append(more, "assignment", r.Assignment, "item", r.Item, "section", r.Section)...)
}

// At is the address of a student's work.
func (r round) At(student string) string { return r.address("work", "student", student) }

// Next leads to whoever waits for a mark when the link is followed.
func (r round) Next(after string) string { return r.address("next", "after", after) }

func (r round) takes(student *row) bool { return r.Section == "" || r.Section == student.Section }

func (r round) covers(item string) bool { return r.Item == "" || strings.EqualFold(r.Item, item) }

func (r round) waitsFor(item scoring.Item) bool {
	return r.covers(item.Name) && (item.Status == scoring.Unmarked || item.Outdated)
}

// waiting lists those who need a mark, from the row after a student's round to that row itself.
// One member stands for a team.
func (r round) waiting(c *class, g group, after string) (waiting []*row) {
	start, listed := c.indexOf(after)+1, map[string]bool{}
	for _, student := range slices.Concat(c.rows[start:], c.rows[:start]) {
		needs := func(item column) bool { return r.covers(item.Item) && student.cells[item.index].needsMark() }
		if r.takes(student) && slices.ContainsFunc(g.Columns, needs) && !listed[student.workKey(g)] {
			waiting, listed[student.workKey(g)] = append(waiting, student), true
		}
	}
	return waiting
}

// neighbours gives the students before and after one, or "".
func (r round) neighbours(c *class, student string) (before, after string) {
	at := c.indexOf(student)
	for i, other := range c.rows {
		if r.takes(other) && i < at {
			before = other.ID
		} else if r.takes(other) && i > at {
			return before, other.ID
		}
	}
	return before, ""
}

func (d *dashboard) serveNext(w http.ResponseWriter, r *http.Request) error {
	c, err := d.class(r.Context())
	if err != nil {
		return err
	}
	walk, after := roundOf(r.URL.Query()), r.URL.Query().Get("after")
	g, err := c.group(walk.Assignment)
	if err != nil {
		return err
	}
	waiting := walk.waiting(c, g, after)
	if len(waiting) == 0 {
		redirect(w, walk.address("marking", "after", after))
		return nil
	}
	var left string // the work that was just passed over, though a team mate may come next
	if i := c.indexOf(after); i >= 0 {
		left = c.rows[i].workKey(g)
	}
	free := slices.IndexFunc(waiting, func(student *row) bool {
		return student.workKey(g) != left && len(d.desks.others(visitorOf(r).Staff, walk, student.workKey(g))) == 0
	})
	redirect(w, walk.address("work", "student", waiting[max(free, 0)].ID, "after", after))
	return nil
}

// workKey is the same for those who share their work on an assignment.
func (r *row) workKey(g group) string {
	if team := r.totals[g.index].Team; team != "" {
		return gradebook.TeamID(team)
	}
	return r.ID
}

// desks remembers what each member of staff has opened last, so that two who mark at once are not
// led to the same work.
type desks struct {
	mu   sync.Mutex
	open map[string]desk
}

type desk struct {
	round
	work  string
	since time.Time
}

const readingTime = 15 * time.Minute

func (d *desks) take(staff string, r round, work string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.open[staff] = desk{r, work, time.Now()}
}

// others names the colleagues who have some work open, unless for another item.
func (d *desks) others(staff string, r round, work string) (names []string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for name, at := range d.open {
		if name != staff && at.work == work && at.Assignment == r.Assignment && r.covers(cmp.Or(at.Item, r.Item)) && time.Since(at.since) < readingTime {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}
