package staff

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/internal/english"
	"lockstep/internal/exercise"
)

// LongestComment is in characters.
const LongestComment = 10_000

// Marking is a mark as staff give it. With neither score nor deductions, it withdraws the mark.
type Marking struct {
	Student, Assignment, Item string
	Score                     *float64 // nil: what the deductions leave
	Deductions                []string // reasons that the course lists for the item
	Comment                   string
	Where                     string // begins each refusal, such as "marks.csv, row 7"; optional
}

// Mark records all of some marks, or none. It counts those that differ from the marks in force;
// the others stay under the name of whoever gave them.
func (m Member) Mark(ctx context.Context, markings ...Marking) (changed int, err error) {
	err = m.decide(ctx, func(v view) (write, error) {
		var marks []gradebook.Mark
		var refusals []error
		earlier := map[[3]string]gradebook.Mark{}
		for _, given := range markings {
			mark, same, err := m.checkMark(v, given)
			key := [3]string{mark.Student, mark.Assignment, mark.Item}
			if first, repeated := earlier[key]; err == nil && repeated {
				if same = true; !alike(first, mark) {
					err = refuse("%q has another mark above for %s, who share one; make them the same, or give only one", mark.Item, mark.Student)
				}
			} else if err == nil {
				earlier[key] = mark
			}
			switch {
			case err != nil && given.Where != "":
				refusals = append(refusals, fmt.Errorf("%s: %w", given.Where, err))
			case err != nil:
				refusals = append(refusals, err)
			case !same:
				marks = append(marks, mark)
			}
		}
		changed = len(marks)
		return func(tx *gradebook.Tx) error {
			for _, mark := range marks {
				if err := tx.Mark(ctx, mark); err != nil {
					return err
				}
			}
			return nil
		}, errors.Join(refusals...)
	})
	if err != nil {
		return 0, err
	}
	return changed, nil
}

func alike(a, b gradebook.Mark) bool {
	return english.Points(a.Score) == english.Points(b.Score) && a.Comment == b.Comment && slices.Equal(a.Deductions, b.Deductions)
}

func (m Member) checkMark(v view, given Marking) (mark gradebook.Mark, same bool, err error) {
	a, err := v.standing(given.Student, given.Assignment)
	if err != nil {
		return mark, false, err
	}
	item := a.Item(given.Item)
	if item == nil {
		return mark, false, noItem(a.Assignment, given.Item)
	}
	mark = gradebook.Mark{Student: v.owner(given.Student, a), Assignment: a.ID, Item: item.Name, Score: given.Score, OutOf: item.Points, Who: m.Name, At: time.Now()}
	if mark.Comment, err = tidy(given.Comment); err != nil {
		return mark, false, err
	}
	left := item.Points
	if mark.Deductions, err = deductions(item.Item, given.Deductions); err != nil {
		return mark, false, err
	}
	for _, d := range mark.Deductions {
		left -= d.Points
	}
	if mark.Score == nil && len(mark.Deductions) > 0 {
		mark.Score = new(exercise.Round(max(0, left)))
	}
	switch {
	case mark.Score == nil && item.Mark == nil:
		return mark, false, refuse("%q has no mark to withdraw", item.Name)
	case mark.Score == nil:
	case !(*mark.Score >= 0):
		return mark, false, refuse("a mark is 0 or more, not %v", *mark.Score)
	case *mark.Score > item.Points:
		return mark, false, refuse("%q is worth %s at most, not %s", item.Name, english.Points(&item.Points), english.Points(mark.Score))
	case item.Mark != nil && !item.Outdated && *item.Score == *mark.Score && item.Mark.Comment == mark.Comment && slices.Equal(item.Mark.Deductions, mark.Deductions):
		return mark, true, nil
	}
	if n := len(item.History); n > 0 {
		last := item.History[n-1]
		err = m.unseen(last.ID, last.Who, fmt.Sprintf("changed the mark for %q", item.Name), last.At)
	}
	return mark, false, cmp.Or(err, m.sameTeams(v, a))
}

func noItem(a *config.Assignment, name string) error {
	if len(a.Manual) == 0 {
		return refuse("%s has no manual items; add [[assignment.manual]] with a name and points to %s", a.ID, config.File)
	}
	var names []string
	for _, item := range a.Manual {
		names = append(names, fmt.Sprintf("%q", item.Name))
	}
	return refuse("%s has no manual item %q; it has %s", a.ID, name, strings.Join(names, ", "))
}

// deductions gives those of an item's that have one of some reasons, in the course's order.
func deductions(item *config.Item, reasons []string) (chosen []config.Deduction, _ error) {
	listed, left := []string{"none"}, slices.Clone(reasons)
	for i, d := range item.Deductions {
		listed = append(listed[:i], fmt.Sprintf("%q", d.Reason))
		if meant := func(reason string) bool { return strings.EqualFold(strings.TrimSpace(reason), d.Reason) }; slices.ContainsFunc(left, meant) {
			chosen, left = append(chosen, d), slices.DeleteFunc(left, meant)
		}
	}
	if len(left) > 0 {
		return nil, refuse("%q has no deduction %q; %s lists %s", item.Name, left[0], config.File, strings.Join(listed, ", "))
	}
	return chosen, nil
}

func tidy(comment string) (string, error) {
	comment = gradebook.Text(strings.TrimSpace(strings.ReplaceAll(comment, "\r\n", "\n")))
	if length := utf8.RuneCountInString(comment); length > LongestComment {
		return "", refuse("the comment has %d characters; shorten it to %d", length, LongestComment)
	}
	return comment, nil
}

// Comment records a comment on a line of a student's source or written answer, or withdraws one.
func (m Member) Comment(ctx context.Context, c gradebook.Comment) (err error) {
	c.Who, c.At = m.Name, time.Now()
	if c.Text, err = tidy(c.Text); err != nil {
		return err
	}
	return m.decide(ctx, func(v view) (write, error) {
		c := c // a second try starts from the same student
		a, err := v.standing(c.Student, c.Assignment)
		switch {
		case err != nil:
			return nil, err
		case c.Withdraws != 0:
			i := slices.IndexFunc(a.Comments, func(earlier *gradebook.Comment) bool { return earlier.ID == c.Withdraws })
			if i < 0 {
				return nil, refuse("that comment has been withdrawn already")
			}
			c.Student = a.Comments[i].Student // in a team, it may lie with another member
		case c.Text == "":
			return nil, refuse("the comment is empty")
		case c.Line < 1 || !handedIn(a, c.Exercise, c.Source):
			return nil, refuse("that is no line of this student's work on %s", a.ID)
		default:
			c.Student = v.owner(c.Student, a)
		}
		return func(tx *gradebook.Tx) error { return tx.Comment(ctx, c) }, nil
	})
}

func handedIn(a *scoring.Assignment, exercise, hash string) bool {
	if e := a.Exercise(exercise); e != nil {
		return slices.ContainsFunc(e.Submissions, func(s scoring.Submission) bool { return s.Source == hash })
	}
	return exercise == "" && slices.ContainsFunc(a.Answers, func(answer scoring.Answer) bool { return answer.Document == hash })
}

// Release lets posts carry an assignment's marks and comments, later ones too, or ends that.
func (m Member) Release(ctx context.Context, assignment string, released bool) error {
	return m.decide(ctx, func(v view) (write, error) {
		if _, known := v.course.Assignment(assignment); !known {
			return nil, v.noAssignment(assignment)
		}
		if last := v.LastRelease(assignment); last != nil {
			if err := m.unseen(last.ID, last.Who, "changed the release", last.At); err != nil {
				return nil, err
			}
		}
		return func(tx *gradebook.Tx) error {
			return tx.Release(ctx, gradebook.Release{Assignment: assignment, Released: released, Who: m.Name, At: time.Now()})
		}, nil
	})
}
