package dashboard

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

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
}

// row is one student.
type row struct {
	roster.Student
	sortKey, searchText string
	cells               []cell // for every exercise, in the course's order
	totals              []total
	problems            []problem
	flags               []problem // on the work that counts
	inconclusive        []problem // likewise
}

// cell is one student's exercise.
type cell struct {
	Status            scoring.Status
	Score             float64 // so far
	Scored            bool    // Score rests on a report, an override or a fetch that found nothing
	Late, Provisional bool
	Flagged           bool
	Submission        int64 // the one whose report stands for the exercise; 0 if there is none
	verdict           *gradebook.Verdict
}

// total is one student's score so far in one or more assignments.
type total struct {
	Score      float64
	Scored     bool // some of the work has a score
	Complete   bool // none that has been handed in lacks one; of one assignment only
	Overridden bool // an assignment's score is set by hand
}

// tooLate is the status of work that is missing only because it came after the late window.
const tooLate scoring.Status = "too-late"

// problem is work that could not be fetched, read or graded, and that a score still depends on.
type problem struct {
	Student      roster.Student
	Work, Reason string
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
		return nil
	})
	if err != nil {
		return nil, err
	}
	d.latest = &now
	return &now, nil
}

func rowOf(s roster.Student, term scoring.Term) *row {
	r := &row{
		Student: s, sortKey: folded(nameOf(s)) + "\x00" + s.ID,
		searchText: folded(strings.Join([]string{s.Name, s.ID, s.Email, s.GitHub, s.Section}, " ")),
	}
	exercises := 0
	for _, a := range term.Assignments {
		exercises += len(a.Work)
	}
	r.cells, r.totals = make([]cell, 0, exercises), make([]total, 0, len(term.Assignments))
	for _, a := range term.Assignments {
		sum := total{Score: a.SoFar, Scored: a.Score != nil, Complete: a.Score != nil, Overridden: a.Override != nil}
		if a.Fetch != nil && slices.Contains(a.Doubts, a.Fetch.Problem) {
			r.problems = append(r.problems, problem{s, a.ID, a.Fetch.Problem})
		}
		for _, u := range a.Holding() {
			r.problems = append(r.problems, problem{s, a.ID, fmt.Sprintf("%s: %s (unread work %s)", u.Name, u.Reason, u.Code)})
		}
		for _, e := range a.Work {
			c := cellOf(&a, e)
			r.cells, sum.Scored = append(r.cells, c), sum.Scored || c.Scored
			if c.Flagged {
				r.flags = append(r.flags, problem{s, e.ID, e.Counted.Report.Flag().String()})
			}
			if a.Inconclusive(&e) {
				r.inconclusive = append(r.inconclusive, problem{s, e.ID, scoring.InconclusiveNote})
			}
			if fault := e.Fault(); fault != nil {
				r.problems = append(r.problems, problem{s, e.ID, fault.Reason})
			}
		}
		r.totals = append(r.totals, sum)
	}
	return r
}

func cellOf(a *scoring.Assignment, e scoring.Exercise) cell {
	c := cell{Status: e.Status, Score: e.SoFar, Scored: e.Score != nil || e.Counted != nil, Provisional: e.Provisional}
	if s := e.Counted; s != nil {
		c.Late, c.Submission, c.verdict = s.DaysLate > 0, s.ID, s.Report.Verdict
		c.Flagged = s.Report.Flag() != nil
	}
	if a.Override != nil { // work that is not graded now never will be, and is no zero
		c.Status, c.Scored = scoring.Overridden, e.Counted != nil || e.Override != nil
	} else if c.Status == scoring.Missing && cameTooLate(e) {
		c.Status = tooLate
	}
	return c
}

func cameTooLate(e scoring.Exercise) bool {
	return slices.ContainsFunc(e.Submissions, func(s scoring.Submission) bool { return s.TooLate })
}

func nameOf(s roster.Student) string {
	return cmp.Or(s.Name, s.ID)
}

// folded drops case and accents, so that "emile" finds Émile, and sorts beside it.
func folded(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text))
}
