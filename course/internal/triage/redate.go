package triage

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
)

// stated is a submission, an answer or unread work with a time that staff gave.
type stated struct {
	student string
	id      int64
	at      time.Time
}

func (s Scope) stated(l *gradebook.Ledger) (all []stated) {
	for _, a := range s.Assignments {
		if s.Everybody {
			all = append(all, statedIn(gradebook.Record{Unread: l.Unowned()}, a)...)
		}
		for _, holder := range s.holders(l, &a) {
			all = append(all, statedIn(l.Record(holder), a)...)
		}
	}
	return all
}

func statedIn(record gradebook.Record, a config.Assignment) (all []stated) {
	add := func(student, assignment string, id int64, d gradebook.Delivery) {
		if assignment == a.ID && d.Clock == gradebook.Stated {
			all = append(all, stated{student, id, d.At})
		}
	}
	for _, e := range a.Exercises {
		for _, s := range record.Submissions[e.ID] {
			add(s.Student, a.ID, s.ID, s.Delivery)
		}
	}
	for _, answer := range record.Answers {
		add(answer.Student, answer.Assignment, answer.ID, answer.Delivery)
	}
	for _, u := range record.Unread {
		add(u.Student, u.Assignment, u.ID, u.Delivery)
	}
	return all
}

// holders lists the ids under which the students' work on an assignment lies, their teams' too.
func (s Scope) holders(l *gradebook.Ledger, a *config.Assignment) (ids []string) {
	for _, student := range s.Students {
		ids = append(ids, l.Group(student, a).Holders...)
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// StatedTimes lists the times that staff have given work in a scope, the earliest first.
func (s Scope) StatedTimes(l *gradebook.Ledger) (times []time.Time) {
	for _, work := range s.stated(l) {
		times = append(times, work.at)
	}
	slices.SortFunc(times, time.Time.Compare)
	return slices.CompactFunc(times, time.Time.Equal)
}

// Redate moves the work that staff dated at was to another time, and gives the students whose it
// is. Was may be zero if only one time was ever given.
func (s Scope) Redate(ctx context.Context, book *gradebook.Book, was, to time.Time, d gradebook.Decision) (students []string, err error) {
	err = book.Decide(ctx, func(l *gradebook.Ledger) (func(*gradebook.Tx) error, error) {
		var err error
		if was, err = s.pick(s.StatedTimes(l), was, to); err != nil { // a second check keeps to the time of the first
			return nil, err
		}
		wrong := slices.DeleteFunc(s.stated(l), func(work stated) bool { return !work.at.Equal(was) })
		fetches := s.outrun(l, was, to)
		students = s.sharing(l, wrong)
		return func(tx *gradebook.Tx) error { return redate(ctx, tx, wrong, fetches, to, d) }, nil
	})
	return students, err
}

func redate(ctx context.Context, tx *gradebook.Tx, wrong []stated, fetches []gradebook.Fetch, to time.Time, d gradebook.Decision) error {
	for _, work := range wrong {
		if err := tx.Redate(ctx, work.student, work.id, to, d); err != nil {
			return err
		}
	}
	for _, f := range fetches {
		if err := tx.Fetched(ctx, f); err != nil {
			return err
		}
	}
	return nil
}

// sharing lists the students of a scope who have a share in some work.
func (s Scope) sharing(l *gradebook.Ledger, all []stated) []string {
	holds := map[string]bool{}
	for _, work := range all {
		holds[work.student] = true
	}
	return slices.DeleteFunc(slices.Clone(s.Students), func(student string) bool {
		return !slices.ContainsFunc(s.Assignments, func(a config.Assignment) bool {
			return slices.ContainsFunc(l.Group(student, &a).Holders, func(id string) bool { return holds[id] })
		})
	})
}

func (s Scope) pick(times []time.Time, was, to time.Time) (time.Time, error) {
	if was.IsZero() && len(times) == 1 {
		was = times[0]
	}
	var given []string
	for _, t := range times {
		given = append(given, s.Course.Format(t))
	}
	switch {
	case len(times) == 0:
		return was, errors.New("none of this work has its time from --at; to forgive lateness, use `lockstep extend`")
	case !slices.ContainsFunc(times, was.Equal):
		return was, fmt.Errorf("say with --was which time is wrong: %s", strings.Join(given, " or "))
	case was.Equal(to):
		return was, fmt.Errorf("the work is dated %s already", s.Course.Format(to))
	}
	return was, nil
}

// outrun corrects the fetches that a time in the future made seem later than they were.
func (s Scope) outrun(l *gradebook.Ledger, was, to time.Time) (fetches []gradebook.Fetch) {
	for _, a := range s.Assignments {
		for _, student := range s.holders(l, &a) {
			if f := l.Record(student).Fetches[a.ID]; f != nil && f.Reached.Equal(was) && was.After(f.Tried) {
				mended := *f
				mended.Reached = slices.MaxFunc([]time.Time{f.Tried, to}, time.Time.Compare)
				fetches = append(fetches, mended)
			}
		}
	}
	return fetches
}
