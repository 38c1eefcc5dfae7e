package regrading

import (
	"context"
	"slices"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
)

// Propose gives the judgings of a regrade, and lets reports be made for them. No score changes
// until they are adopted, so a regrade that is cut short has changed nothing and lost nothing.
func Propose(ctx context.Context, book *gradebook.Book, c *config.Course, assignments []config.Assignment, who string) (proposed []gradebook.Judging, err error) {
	err = book.Write(ctx, func(tx *gradebook.Tx) error {
		for _, a := range assignments {
			for _, e := range a.Exercises {
				j := gradebook.Judging{Basis: Current(c, e), Who: who, At: time.Now()}
				if err := tx.Declare(ctx, j.Basis); err != nil {
					return err
				}
				proposed = append(proposed, j)
			}
		}
		return nil
	})
	return proposed, err
}

// Move is what a regrade makes of a student's score on an exercise.
type Move struct {
	Student, Exercise string
	Before, After     *float64 // nil for none
}

// Lowers reports whether m takes points away, or leaves none where there were some.
func (m Move) Lowers() bool { return m.Before != nil && (m.After == nil || *m.After < *m.Before) }

// Compare lists the scores that proposed judgings would move.
func Compare(c *config.Course, l *gradebook.Ledger, proposed []gradebook.Judging, students []string) (moves []Move) {
	eachExercise(c, l, proposed, students, func(student string, before, after *scoring.Exercise) {
		m := Move{student, before.ID, shown(before), shown(after)}
		if (m.Before == nil) != (m.After == nil) || m.Before != nil && *m.Before != *m.After {
			moves = append(moves, m)
		}
	})
	return moves
}

// shown is the score that a student has been told of, even while newer work waits.
func shown(e *scoring.Exercise) *float64 {
	if e.Score == nil && e.Counted != nil {
		return &e.SoFar
	}
	return e.Score
}

// Protect gives proposed judgings that leave in force every report of these students which they
// would lower or fail to replace. Since no submission loses, no total can, whatever dates change
// later. A report is kept for its source, whoever hands that in, and of several, the best.
func Protect(c *config.Course, l *gradebook.Ledger, proposed []gradebook.Judging, students []string) []gradebook.Judging {
	best := map[string]map[string]scoring.Submission{} // by exercise and source
	eachExercise(c, l, proposed, students, func(_ string, before, after *scoring.Exercise) {
		for n, was := range before.Submissions {
			now := after.Submissions[n]
			if was.Report == nil || now.Report != nil && now.Earned >= was.Earned && (!now.Provisional || was.Provisional) {
				continue
			}
			if best[before.ID] == nil {
				best[before.ID] = map[string]scoring.Submission{}
			}
			if rival, found := best[before.ID][was.Source]; !found || was.Earned > rival.Earned {
				best[before.ID][was.Source] = was
			}
		}
	})
	protected := slices.Clone(proposed)
	for i, j := range protected {
		kept := map[string]string{}
		for source, was := range best[j.Basis.Exercise.ID] {
			kept[source] = was.Report.Basis.Name
		}
		if len(kept) > 0 {
			protected[i].Kept = map[string]map[string]string{gradebook.Anybody: kept}
		}
	}
	return protected
}

// Expose takes the sources of some students out of what [Protect] has kept for others.
func Expose(c *config.Course, l *gradebook.Ledger, protected []gradebook.Judging, students []string) {
	for _, j := range protected {
		id := j.Basis.Exercise.ID
		a := &c.Assignments[slices.IndexFunc(c.Assignments, func(a config.Assignment) bool { return a.Has(id) })]
		for _, student := range students {
			for _, holder := range l.Group(student, a).Holders {
				for _, s := range l.Record(holder).Submissions[id] {
					delete(j.Kept[gradebook.Anybody], s.Source)
				}
			}
		}
	}
}

func eachExercise(c *config.Course, l *gradebook.Ledger, proposed []gradebook.Judging, students []string, visit func(student string, before, after *scoring.Exercise)) {
	inForce, regraded := scoring.New(c, l), scoring.New(c, l, proposed...)
	for _, student := range students {
		before, after := inForce.Term(student), regraded.Term(student)
		for i, a := range before.Assignments {
			for j := range a.Work {
				visit(student, &a.Work[j], &after.Assignments[i].Work[j])
			}
		}
	}
}
