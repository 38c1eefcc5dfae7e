// Package intake turns what students hand in (repositories, folders and zips) into submissions in
// the gradebook. It runs none of their code. Whatever is wrong with one student's work is recorded
// as that student's problem; an error that it returns is the gradebook's.
package intake

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/standing"
	"lockstep/grader"
)

// Collector takes in work on some assignments. It is safe for concurrent use, on different students.
type Collector struct {
	Course      *config.Course
	Book        *gradebook.Book
	Assignments []config.Assignment
	At          time.Time // if set, when the staff say that work without a trusted time came
}

// work is a student's files at one moment.
type work struct {
	gradebook.Delivery
	sources map[string]grader.Snapshot // by exercise; those that were begun
}

// haul is the outcome of looking for one student's work.
type haul struct {
	asOf    time.Time // when the looking began
	works   []work    // oldest first
	mark    string
	note    string
	problem error // works may hold what was read before it
	// conclusive says that work which an earlier fetch did not see was not there to be seen.
	conclusive bool
}

// before is what the book knew of a student.
type before struct {
	fetches map[string]gradebook.Fetch // by assignment
	windows map[string]standing.Window // by assignment
	newest  map[string]string          // the source of each exercise
}

func (c *Collector) recall(ctx context.Context, student string) (before, error) {
	b := before{map[string]gradebook.Fetch{}, map[string]standing.Window{}, map[string]string{}}
	return b, c.Book.View(ctx, func(l *gradebook.Ledger) error {
		record := l.Record(student)
		for _, a := range c.Assignments {
			b.fetches[a.ID] = *cmp.Or(record.Fetches[a.ID], &gradebook.Fetch{Student: student, Assignment: a.ID})
			b.windows[a.ID] = standing.WindowOf(c.Course, &a, record.Extension(a.ID))
		}
		for exercise, submissions := range record.Submissions {
			b.newest[exercise] = submissions[len(submissions)-1].Source
		}
		return nil
	})
}

// seen gives the last fetch, if it was the same for every exercise that is wanted now.
func (c *Collector) seen(b before) (last gradebook.Fetch) {
	for i, a := range c.Assignments {
		f := b.fetches[a.ID]
		if i > 0 && f.Mark != last.Mark || !slices.Equal(f.Exercises, exerciseIDs(a)) {
			return gradebook.Fetch{}
		}
		last = f
	}
	return last
}

func exerciseIDs(a config.Assignment) (ids []string) {
	for _, e := range a.Exercises {
		ids = append(ids, e.ID)
	}
	return ids
}

// untrusted is the delivery of work that came without a trusted time.
func (c *Collector) untrusted(origin, commit string, fetched time.Time) gradebook.Delivery {
	if c.At.IsZero() {
		return gradebook.Delivery{Origin: origin, Commit: commit, At: fetched, Clock: gradebook.Fetched}
	}
	return gradebook.Delivery{Origin: origin, Commit: commit, At: c.At, Clock: gradebook.Stated}
}

// capture reads the exercises of the submission in dir.
func (c *Collector) capture(dir string, d gradebook.Delivery) (work, error) {
	w := work{Delivery: d, sources: map[string]grader.Snapshot{}}
	for _, a := range c.Assignments {
		for _, e := range a.Exercises {
			snapshot, found, err := grader.Capture(dir, e)
			if err != nil {
				return work{}, fmt.Errorf("%s: %w", e.ID, err)
			} else if found {
				w.sources[e.ID] = snapshot
			}
		}
	}
	return w, nil
}

// Failed records that a student's work could not be looked at.
func (c *Collector) Failed(ctx context.Context, student string, problem error) error {
	return c.collect(ctx, student, func(before) haul { return haul{problem: problem} })
}

// collect looks for a student's work, and records all of the outcome or none.
func (c *Collector) collect(ctx context.Context, student string, look func(before) haul) error {
	b, err := c.recall(ctx, student)
	if err != nil {
		return err
	}
	h := look(b)
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return c.Book.Write(ctx, func(tx *gradebook.Tx) error {
		for _, a := range c.Assignments {
			if err := c.record(ctx, tx, a, b, h); err != nil {
				return err
			}
		}
		return nil
	})
}

func (c *Collector) record(ctx context.Context, tx *gradebook.Tx, a config.Assignment, b before, h haul) error {
	f := b.fetches[a.ID]
	f.Tried = time.Now()
	if b.needsTime(a, h) {
		f.Untimed, f.Problem = true, "new work was found after the due date; say with --at when it was handed in"
		return tx.Fetched(ctx, f)
	}
	for _, w := range h.works {
		if err := submit(ctx, tx, f.Student, a, w); err != nil {
			return err
		}
	}
	if h.problem != nil {
		f.Problem = h.problem.Error() // work that waits for a time still does
		return tx.Fetched(ctx, f)
	}
	f.Problem, f.Untimed, f.Note, f.Mark, f.Exercises = "", false, h.note, h.mark, exerciseIDs(a)
	f.Reached = slices.MaxFunc([]time.Time{f.Reached, h.asOf, c.At}, time.Time.Compare)
	return tx.Fetched(ctx, f)
}

func submit(ctx context.Context, tx *gradebook.Tx, student string, a config.Assignment, w work) error {
	for _, e := range a.Exercises {
		if snapshot, begun := w.sources[e.ID]; begun {
			if _, err := tx.Submit(ctx, student, e.ID, snapshot, w.Delivery); err != nil {
				return err
			}
		}
	}
	return nil
}

// needsTime reports whether going by the time of fetching could mark work late that was not.
func (b before) needsTime(a config.Assignment, h haul) bool {
	window, last := b.windows[a.ID], b.fetches[a.ID]
	if h.conclusive && window.ClosedAt(last.Reached) && slices.Equal(last.Exercises, exerciseIDs(a)) {
		return false
	}
	for _, w := range h.works {
		for _, e := range a.Exercises {
			if snapshot, begun := w.sources[e.ID]; begun && w.Clock == gradebook.Fetched &&
				window.DaysLate(w.At) > 0 && snapshot.Hash() != b.newest[e.ID] {
				return true
			}
		}
	}
	return false
}
