// Package regrading decides which reports are in force. An assignment is judged by one version and
// one set of thresholds, and only a regrade moves it to another.
package regrading

import (
	"context"
	"fmt"
	"slices"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/grader"
	"lockstep/internal/exercise"
)

// Current is how this Lockstep would judge an exercise of the course.
func Current(c *config.Course, e exercise.Exercise) *gradebook.Basis {
	return gradebook.NewBasis(grader.Engine(e), e, c.Effort, c.Skip)
}

// Need says why an assignment's new work must wait for a regrade.
type Need struct{ Assignment, Cause string }

func (h Need) String() string {
	return fmt.Sprintf("new work on %s is kept but not graded, because %s. `lockstep grade --regrade --dry-run %[1]s` shows "+
		"whose score would move, and `lockstep grade --regrade %[1]s` goes ahead", h.Assignment, h.Cause)
}

// Needed reports whether an assignment has reports that this Lockstep and course file might not repeat.
func Needed(c *config.Course, l *gradebook.Ledger, a config.Assignment) (Need, bool) {
	for _, e := range a.Exercises {
		inForce, current := l.Judging(e.ID), Current(c, e)
		switch {
		case inForce == nil || inForce.Basis.Name == current.Name:
		case !l.HasReports(inForce.Basis.Name) && len(inForce.Kept) == 0:
			if changesPoints(c, l, a.ID, current) {
				return Need{a.ID, "the points of " + e.ID + " have changed since it was judged"}, true
			}
		case inForce.Basis.Own != current.Own:
			return Need{a.ID, "the definition, starter or family of " + e.ID + " has been edited since it was judged"}, true
		case inForce.Basis.Version != current.Version:
			return Need{a.ID, fmt.Sprintf("it was judged by Lockstep %s, and this is %s", inForce.Basis.Version, current.Version)}, true
		default:
			return Need{a.ID, "the thresholds, effort or checks of " + e.ID + " have changed since it was judged"}, true
		}
	}
	return Need{}, false
}

// changesPoints reports whether a basis would change what the exercises of a judged assignment are
// worth. They may share a total, so even one that nobody has handed in can move a score.
func changesPoints(c *config.Course, l *gradebook.Ledger, assignment string, b *gradebook.Basis) bool {
	before, _ := scoring.InForce(c, l).Assignment(assignment)
	after, _ := scoring.InForce(c, l, gradebook.Judging{Basis: b}).Assignment(assignment)
	return !slices.EqualFunc(before.Exercises, after.Exercises, func(e, f exercise.Exercise) bool { return e.MaxPoints() == f.MaxPoints() })
}

// Admit opens assignments for grading by this Lockstep, but for those that it must hold.
func Admit(ctx context.Context, book *gradebook.Book, c *config.Course, assignments []config.Assignment) (holds []Need, err error) {
	var fresh []gradebook.Judging
	err = book.View(ctx, func(l *gradebook.Ledger) error {
		for _, a := range assignments {
			if hold, held := Needed(c, l, a); held {
				holds = append(holds, hold)
				continue
			}
			for _, e := range a.Exercises {
				if inForce, current := l.Judging(e.ID), Current(c, e); inForce == nil || inForce.Basis.Name != current.Name {
					fresh = append(fresh, gradebook.Judging{Basis: current, At: time.Now()})
				}
			}
		}
		return nil
	})
	if err != nil || len(fresh) == 0 {
		return holds, err
	}
	return holds, Adopt(ctx, book, fresh)
}

// Adopt puts judgings in force, all or none.
func Adopt(ctx context.Context, book *gradebook.Book, judgings []gradebook.Judging) error {
	return book.Write(ctx, func(tx *gradebook.Tx) error {
		for _, j := range judgings {
			if err := tx.Judge(ctx, j); err != nil {
				return err
			}
		}
		return nil
	})
}
