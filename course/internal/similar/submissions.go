package similar

import (
	"context"
	"fmt"
	"slices"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/internal/exercise"
)

// These bound the submissions that are compared for one student or team.
const (
	mostVersions   = 5
	maxAuthorBytes = 512 << 10 // past this, no further one is read
)

// handedIn is a class's work on one exercise.
type handedIn struct {
	exercise *exercise.Exercise
	authors  []*author
}

func (c Class) handedIn(ctx context.Context, ids []string) ([]handedIn, error) {
	sets, assignments := make([]handedIn, len(ids)), make([]string, len(ids))
	for i, id := range ids {
		for _, a := range c.Course.Assignments {
			if n := slices.IndexFunc(a.Exercises, func(e exercise.Exercise) bool { return e.ID == id }); n >= 0 {
				sets[i].exercise, assignments[i] = &a.Exercises[n], a.ID
			}
		}
		if sets[i].exercise == nil {
			return nil, fmt.Errorf("the course has no exercise %q", id)
		}
	}
	teams := make([]map[string]*author, len(ids)) // by member
	for i := range teams {
		teams[i] = map[string]*author{}
	}
	return sets, c.Book.View(ctx, func(ledger *gradebook.Ledger) error {
		calculator := scoring.New(c.Course, ledger)
		for _, student := range c.Students {
			term := calculator.Term(student.ID)
			for i, id := range ids {
				if a := term.Assignment(assignments[i]); a != nil && a.Exercise(id) != nil {
					sets[i].add(student.ID, a.TeamMates, a.Exercise(id), teams[i])
				}
			}
		}
		return nil
	})
}

// add takes a student's work. A team is one author, so its members are never compared, and count once.
func (h *handedIn) add(student string, mates []string, e *scoring.Exercise, teams map[string]*author) {
	if len(e.Submissions) == 0 {
		return
	}
	a := teams[student]
	if a == nil {
		a = &author{}
		h.authors = append(h.authors, a)
		for _, mate := range mates {
			teams[mate] = a
		}
	}
	for _, s := range versions(e) {
		if !slices.ContainsFunc(a.solutions, func(known *solution) bool { return known.Submission.Source == s.Source }) {
			counts := e.Counted != nil && e.Counted.Source == s.Source
			a.solutions = append(a.solutions, &solution{Work: Work{ID: student, Mates: mates, Submission: s, Counts: counts, rank: len(a.solutions)}})
		}
	}
}

// versions gives the submission that counts, and others from the newest to the first, evenly spread.
// A copy may be handed in as it is and disguised later, and its source may have moved on since.
func versions(e *scoring.Exercise) (chosen []*gradebook.Submission) {
	last, steps := len(e.Submissions)-1, mostVersions-1
	// Until grading is done, the newest that came in time is the likeliest to count.
	counts := e.Counted
	for i := last; i >= 0 && counts == nil; i-- {
		if !e.Submissions[i].TooLate {
			counts = &e.Submissions[i]
		}
	}
	if counts != nil {
		chosen = append(chosen, counts.Submission)
		if counts.Source != e.Submissions[last].Source && last >= mostVersions {
			steps--
		}
	}
	for i := range steps + 1 {
		chosen = append(chosen, e.Submissions[last-last*i/steps].Submission)
	}
	return chosen
}
