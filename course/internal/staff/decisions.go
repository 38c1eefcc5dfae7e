package staff

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/internal/english"
)

// LongestExtension is in days.
const LongestExtension = 3650

// Override sets a student's score on an assignment or an exercise. Nil withdraws that.
func (m Member) Override(ctx context.Context, student, target string, score *float64, why string) (err error) {
	o := gradebook.Override{Student: student, Target: target, Score: score}
	if o.Decision, err = m.decision(why); err != nil {
		return err
	}
	return m.decide(ctx, func(v view) (write, error) {
		set, worth, err := Target(v.course, target)
		if err != nil {
			return nil, err
		}
		record, most := v.Record(student), worth
		if o.OutOf = worth; target == set.ID {
			most += set.BonusPoints()
		}
		for _, earlier := range slices.Backward(record.Overrides) {
			if earlier.Target == target || target == set.ID && set.Has(earlier.Target) {
				if err := m.unseen(earlier.ID, earlier.Who, "changed the override of "+earlier.Target, earlier.At); err != nil {
					return nil, err
				}
			}
		}
		switch {
		case score == nil && record.Override(target) == nil:
			return nil, refuse("%s has no override to withdraw", target)
		case score == nil:
		case !(*score >= 0):
			return nil, refuse("a score is 0 or more, not %v", *score)
		case *score > most:
			return nil, refuse("%s is worth %s at most, not %s", target, english.Points(&most), english.Points(score))
		case record.Excusal(set.ID) != nil:
			return nil, refuse("the student is excused from %s, which would hide this; withdraw that first", set.ID)
		case target != set.ID && record.Override(set.ID) != nil:
			return nil, refuse("the total of %s is overridden, which would hide this; withdraw that first", set.ID)
		}
		return func(tx *gradebook.Tx) error { return tx.Override(ctx, o) }, nil
	})
}

// Target finds the assignment of an exercise or assignment id, and what the id is worth.
func Target(c *config.Course, id string) (_ config.Assignment, worth float64, _ error) {
	var known []string
	for _, a := range c.Assignments {
		if known = append(known, a.ID); a.ID == id {
			return a, a.MaxPoints(), nil
		}
		for _, e := range a.Exercises {
			if e.ID == id {
				return a, e.MaxPoints(), nil
			} else if strings.HasPrefix(id, e.Assignment()) {
				known = append(known, e.ID)
			}
		}
	}
	return config.Assignment{}, 0, refuse("the course has no assignment or exercise %q; it has %s", id, strings.Join(known, ", "))
}

// Extend moves a student's due date, and so their team's, to a time, or by some days. With neither, it withdraws that.
func (m Member) Extend(ctx context.Context, student, assignment string, until time.Time, days int, why string) (err error) {
	e := gradebook.Extension{Student: student, Assignment: assignment, Due: until, Days: days}
	if e.Decision, err = m.decision(why); err != nil {
		return err
	}
	return m.decide(ctx, func(v view) (write, error) {
		a, err := v.standing(student, assignment)
		if err != nil {
			return nil, err
		}
		if err := cmp.Or(m.sameTeams(v, a), m.sameExtensions(v, a)); err != nil {
			return nil, err
		}
		record := v.Record(student)
		switch withdraws := until.IsZero() && days == 0; {
		case withdraws && record.Extension(assignment) == nil && a.Extension != nil:
			return nil, refuse("the team's extension is that of %s; withdraw it there", a.Extension.Student)
		case withdraws && record.Extension(assignment) == nil:
			return nil, refuse("there is no extension to withdraw")
		case withdraws:
		case days < 0 || days > LongestExtension:
			return nil, refuse("an extension is 1 to %d days, not %d", LongestExtension, days)
		case a.Due.IsZero():
			return nil, refuse("%s has no due date, so nothing is late", a.ID)
		case !until.IsZero() && !until.After(a.Due):
			whose := "class's"
			if a.Section != "" {
				whose = "section's"
			}
			return nil, refuse("%s is no later than the %s due date, %s", m.Course.Format(until), whose, m.Course.Format(a.Due))
		}
		return func(tx *gradebook.Tx) error { return tx.Extend(ctx, e) }, nil
	})
}

// sameExtensions refuses if m has not seen the extensions of the student and of every team mate.
func (m Member) sameExtensions(v view, a *scoring.Assignment) error {
	for _, id := range a.Holders {
		for _, earlier := range slices.Backward(v.Record(id).Extensions) {
			if earlier.Assignment != a.ID {
				continue
			}
			if err := m.unseen(earlier.ID, earlier.Who, "changed the extension of "+id, earlier.At); err != nil {
				return err
			}
		}
	}
	return nil
}

// Excuse takes an assignment out of a student's term, or puts it back.
func (m Member) Excuse(ctx context.Context, student, assignment string, excused bool, why string) (err error) {
	e := gradebook.Excusal{Student: student, Assignment: assignment, Excused: excused}
	if e.Decision, err = m.decision(why); err != nil {
		return err
	}
	return m.decide(ctx, func(v view) (write, error) {
		if _, known := v.course.Assignment(assignment); !known {
			return nil, v.noAssignment(assignment)
		}
		record := v.Record(student)
		for _, earlier := range slices.Backward(record.Excusals) {
			if earlier.Assignment == assignment {
				if err := m.unseen(earlier.ID, earlier.Who, "changed the excusal", earlier.At); err != nil {
					return nil, err
				}
			}
		}
		if !excused && record.Excusal(assignment) == nil {
			return nil, refuse("there is no excusal to withdraw")
		}
		return func(tx *gradebook.Tx) error { return tx.Excuse(ctx, e) }, nil
	})
}
