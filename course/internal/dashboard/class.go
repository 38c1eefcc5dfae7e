package dashboard

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/scoring"
)

// class is the standing of everybody on the roster, in brief. It never changes once it is made.
type class struct {
	given    *config.Course // as it was read
	course   *config.Course // as it is in force
	roster   []roster.Student
	revision int64
	rows     []*row // by name
	releases map[string]*gradebook.Release
}

// row is one student.
type row struct {
	roster.Student
	sortKey, idKey string
	searchText     string
	term           scoring.Total
	cells          []cell // for every column, in the course's order
	totals         []total
	problems       []problem
	flags          []problem // on the work that counts
	inconclusive   []problem // likewise
}

// cell is one student's exercise or manual item.
type cell struct {
	Status            scoring.Status
	Score             float64 // so far
	Scored            bool    // Score rests on a report, an override or a fetch that found nothing
	Late, Provisional bool
	Flagged           bool
	Submission        int64             // the one whose report stands for the exercise; 0 if there is none
	Outdated          bool              // work has come since its mark, which still counts
	latest            int64             // the last submission
	failure           *gradebook.Report // that submission's, if it has findings
}

func (c cell) needsMark() bool { return c.Status == scoring.Unmarked || c.Outdated }

// total is one student's score so far in one or more assignments.
type total struct {
	Score      float64
	Scored     bool // some of the work has a score
	Complete   bool // none that has been handed in lacks one; of one assignment only
	Overridden bool // an assignment's score is set by hand

	// These are of one assignment only.
	Excused, Dropped bool
	Team             string
}

// tooLate is the status of work that is missing only because it came after the late window.
const tooLate scoring.Status = "too-late"

// problem is work that could not be fetched, read or graded, and that a score still depends on.
type problem struct {
	Student      roster.Student
	Work, Reason string
	Code         string // of unread work
}

// class brings the class up to date. Only students with news are worked out again.
func (d *dashboard) class(ctx context.Context) (*class, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	course, students := d.Class()
	before, now := d.latest, *d.latest
	same := before.given == course && slices.Equal(before.roster, students)
	err := d.Book.View(ctx, func(ledger *gradebook.Ledger) error {
		calculator := scoring.New(course, ledger)
		if same {
			now.rows = slices.Clone(before.rows)
			for i, r := range now.rows {
				if ledger.ChangedSince(r.ID, before.revision) {
					now.rows[i] = rowOf(r.Student, calculator.Term(r.ID))
				}
			}
		} else {
			now = class{given: course, roster: slices.Clone(students)}
			for _, s := range students {
				now.rows = append(now.rows, rowOf(s, calculator.Term(s.ID)))
			}
			slices.SortFunc(now.rows, func(a, b *row) int { return strings.Compare(a.sortKey, b.sortKey) })
		}
		now.course, now.revision = scoring.InForce(course, ledger), ledger.Revision()
		now.releases = map[string]*gradebook.Release{}
		for _, a := range course.Assignments {
			now.releases[a.ID] = ledger.Release(a.ID)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	d.latest = &now
	return &now, nil
}

// indexOf finds a student's row, or gives -1.
func (c *class) indexOf(student string) int {
	return slices.IndexFunc(c.rows, func(r *row) bool { return r.ID == student })
}

func rowOf(s roster.Student, term scoring.Term) *row {
	r := &row{Student: s, sortKey: sortable(nameOf(s)) + "\x00" + s.ID, idKey: sortable(s.ID), term: term.Total}
	known := []string{s.Name, s.ID, s.Email, "@" + s.GitHub, "@" + s.Login, s.Section}
	columns := 0
	for _, a := range term.Assignments {
		columns += len(a.Work) + len(a.Items)
	}
	r.cells, r.totals = make([]cell, 0, columns), make([]total, 0, len(term.Assignments))
	for i := range term.Assignments {
		a := &term.Assignments[i]
		sum := total{
			Score: a.SoFar, Scored: a.Score != nil, Complete: a.Score != nil, Overridden: a.Status == scoring.Overridden && a.Override != nil,
			Excused: a.Excusal != nil, Dropped: a.Dropped, Team: a.Team,
		}
		first := len(r.cells)
		for _, e := range a.Work {
			r.cells = append(r.cells, cellOf(a, e))
		}
		for _, item := range a.Items {
			r.cells = append(r.cells, itemCell(a, item))
		}
		sum.Scored = sum.Scored || slices.ContainsFunc(r.cells[first:], func(c cell) bool { return c.Scored })
		r.totals, known = append(r.totals, sum), append(known, a.Team)
		r.addProblems(a)
	}
	r.searchText = folded(strings.Join(known, " "))
	return r
}

func (r *row) addProblems(a *scoring.Assignment) {
	on := func(work, reason string) problem { return problem{Student: r.Student, Work: work, Reason: reason} }
	if a.Fetch != nil && slices.Contains(a.Doubts, a.Fetch.Problem) {
		r.problems = append(r.problems, on(a.ID, a.Fetch.Problem))
	}
	for _, u := range a.Holding() {
		r.problems = append(r.problems, problem{r.Student, a.ID, fmt.Sprintf("%s: %s (unread work %s)", u.Name, u.Reason, u.Code), u.Code})
	}
	for _, e := range a.Work {
		if e.Counted != nil && e.Counted.Report.Flag() != nil {
			r.flags = append(r.flags, on(e.ID, e.Counted.Report.Flag().String()))
		}
		if a.Inconclusive(&e) {
			r.inconclusive = append(r.inconclusive, on(e.ID, scoring.InconclusiveNote))
		}
		if fault := e.Fault(); fault != nil {
			r.problems = append(r.problems, on(e.ID, fault.Reason))
		}
	}
}

func cellOf(a *scoring.Assignment, e scoring.Exercise) cell {
	if a.Excusal != nil {
		return cell{Status: scoring.Excused}
	}
	c := cell{Status: e.Status, Score: e.SoFar, Scored: e.Score != nil || e.Counted != nil, Provisional: e.Provisional}
	for _, s := range e.Submissions {
		c.latest = max(c.latest, s.ID)
	}
	if s := e.Counted; s != nil {
		c.Late, c.Submission, c.Flagged = s.DaysLate > 0, s.ID, s.Report.Flag() != nil
		if failed(s.Report) {
			c.failure = s.Report
		}
	}
	if a.Override != nil { // work that is not graded now never will be, and is no zero
		c.Status, c.Scored = scoring.Overridden, e.Counted != nil || e.Override != nil
	} else if c.Status == scoring.Missing && cameTooLate(e) {
		c.Status = tooLate
	}
	return c
}

func itemCell(a *scoring.Assignment, item scoring.Item) cell {
	if a.Excusal != nil {
		return cell{Status: scoring.Excused}
	}
	c := cell{Status: item.Status, Outdated: item.Outdated}
	if item.Score != nil {
		c.Score, c.Scored = *item.Score, true
	}
	if a.Override != nil {
		c.Status, c.Scored, c.Outdated = scoring.Overridden, item.Mark != nil, false
	}
	return c
}

func cameTooLate(e scoring.Exercise) bool {
	return slices.ContainsFunc(e.Submissions, func(s scoring.Submission) bool { return s.TooLate })
}

func nameOf(s roster.Student) string {
	return cmp.Or(s.Name, s.ID)
}

func studentWith(students []roster.Student, id string) (roster.Student, bool) {
	if i := slices.IndexFunc(students, func(s roster.Student) bool { return s.ID == id }); i >= 0 {
		return students[i], true
	}
	return roster.Student{ID: id}, false
}
