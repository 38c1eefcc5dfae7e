package triage

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/grader"
	"lockstep/grader/work"
	"lockstep/internal/exercise"
)

// Assignment is what staff say of unread work. Each part is needed only where the work leaves it open.
type Assignment struct {
	Student  string
	Exercise string
	At       time.Time // for work that has no time
	Copy     string    // a folder, zip or file on the disk that holds the work in a form that can be read
	gradebook.Decision
}

// Assign makes a piece of unread work a submission, at the time when it came. It gives the student
// and the exercises, or for written answers alone, the assignments.
func Assign(ctx context.Context, book *gradebook.Book, course *config.Course, piece []Case, as Assignment) (student string, ids []string, err error) {
	c := piece[0]
	student, delivery := c.For, c.Delivery
	switch {
	case c.Kind == gradebook.Nameless && as.Student == "":
		return "", nil, errors.New("its name does not say whose it is; give --to STUDENT")
	case c.Kind != gradebook.Nameless && as.Student != "" && as.Student != student:
		return "", nil, fmt.Errorf("it was handed in by %s; --to is for an entry whose name does not say whose it is", student)
	case c.Undated && as.At.IsZero():
		return "", nil, errors.New("nobody vouches for its time; give --at TIME")
	case c.Undated:
		delivery.At, delivery.Clock = as.At, gradebook.Stated
	}
	if as.Student != "" {
		student = as.Student
	}
	holder := student // work stays with whoever handed it in, or with their team
	if c.Kind != gradebook.Nameless {
		holder = c.Student
	}
	candidates, err := as.candidates(course, piece)
	if err != nil {
		return "", nil, err
	}
	written, err := as.written(ctx, book, course, piece, candidates)
	if err != nil {
		return "", nil, err
	}
	sources, err := as.sources(ctx, book, c, candidates, len(written) > 0)
	if err != nil {
		return "", nil, err
	}
	err = settle(ctx, book, course, piece, func(tx *gradebook.Tx) error {
		for _, e := range candidates {
			if source, found := sources[e.ID]; found {
				ids = append(ids, e.ID)
				if _, err := tx.Submit(ctx, holder, e.ID, source, delivery); err != nil {
					return err
				}
			}
		}
		return cmp.Or(keepAnswers(ctx, tx, holder, written, delivery), as.rule(ctx, tx, holder, piece))
	})
	if len(sources) == 0 {
		for _, w := range written {
			ids = append(ids, w.assignment)
		}
	}
	return student, slices.Compact(ids), err
}

func (as Assignment) rule(ctx context.Context, tx *gradebook.Tx, holder string, piece []Case) error {
	var ruled []string
	for _, c := range piece {
		if !slices.Contains(ruled, c.Assignment) {
			ruled = append(ruled, c.Assignment)
			if err := tx.Rule(ctx, gradebook.Ruling{Student: holder, Assignment: c.Assignment, Code: c.Code, Outcome: gradebook.Assigned, Decision: as.Decision}); err != nil {
				return err
			}
		}
	}
	return nil
}

func (as Assignment) candidates(course *config.Course, piece []Case) (candidates []exercise.Exercise, err error) {
	for _, a := range course.Assignments {
		for _, e := range a.Exercises {
			if e.ID == as.Exercise || as.Exercise == "" && slices.ContainsFunc(piece, func(c Case) bool { return slices.Contains(c.Exercises, e.ID) }) {
				candidates = append(candidates, e)
			}
		}
	}
	if len(candidates) == 0 && as.Exercise != "" {
		return nil, fmt.Errorf("the course has no exercise %q; it might be %s", as.Exercise, strings.Join(piece[0].Exercises, " or "))
	} else if len(candidates) == 0 {
		return nil, errors.New("the course no longer has its exercise; give --exercise EXERCISE")
	}
	return candidates, nil
}

// sources gives the work, by exercise. With written answers, there may be none.
func (as Assignment) sources(ctx context.Context, book *gradebook.Book, c Case, candidates []exercise.Exercise, answered bool) (map[string]grader.Snapshot, error) {
	const giveCopy = "give --from a copy of it that can be read"
	switch {
	case as.Copy != "":
		return readCopy(as.Copy, candidates, answered)
	case answered && c.Source == "" && (work.IsAnswer(c.Name) || strings.EqualFold(path.Ext(c.Name), ".md")):
		return nil, nil
	case c.Source == "":
		return nil, fmt.Errorf("%s; %s", c.Reason, giveCopy)
	case len(candidates) > 1:
		return nil, fmt.Errorf("it could be %s or %s; give --exercise EXERCISE", candidates[0].ID, candidates[1].ID)
	}
	source, err := book.Source(ctx, c.Source)
	if err != nil {
		return nil, err
	}
	if source, err = work.Adopt(source, candidates[0]); err != nil {
		return nil, fmt.Errorf("%w; %s", err, giveCopy)
	}
	return map[string]grader.Snapshot{candidates[0].ID: source}, nil
}

func readCopy(onDisk string, candidates []exercise.Exercise, answered bool) (map[string]grader.Snapshot, error) {
	tree, err := work.Read(onDisk)
	if err != nil {
		return nil, fmt.Errorf("--from %s: %w", onDisk, err)
	}
	result, sources := tree.Find(candidates), map[string]grader.Snapshot{}
	for id, found := range result.Found {
		sources[id] = found.Source
	}
	// The ruling settles all that the original might be, so nothing in the copy may be passed over.
	if i := slices.IndexFunc(result.Unread, func(u work.Unread) bool { return !u.Document }); i >= 0 {
		return nil, fmt.Errorf("--from %s: %s cannot be read either: %s", onDisk, result.Unread[i].Path, result.Unread[i].Reason)
	} else if len(sources) == 0 && !answered {
		return nil, fmt.Errorf("--from %s holds no work; put it in a folder such as %s/", onDisk, candidates[0].ID)
	}
	return sources, nil
}

// Dismiss records that some cases are no work that counts, or with [gradebook.Reopened], withdraws that.
func Dismiss(ctx context.Context, book *gradebook.Book, course *config.Course, cases []Case, outcome gradebook.Outcome, d gradebook.Decision) error {
	return settle(ctx, book, course, cases, func(tx *gradebook.Tx) error {
		for _, c := range cases {
			if err := tx.Rule(ctx, gradebook.Ruling{Student: c.For, Assignment: c.Assignment, Code: c.Code, Outcome: outcome, Decision: d}); err != nil {
				return err
			}
		}
		return nil
	})
}
