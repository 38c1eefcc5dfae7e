package similar

import (
	"cmp"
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
	teams := make([]map[string]*author, len(ids)) // by the ids of members and teams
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
	for _, s := range e.Submissions { // Those who were a team once still share its work.
		a = cmp.Or(a, teams[s.Student])
	}
	if a == nil {
		a = &author{}
		h.authors = append(h.authors, a)
	}
	for _, mate := range mates {
		teams[mate] = a
	}
	for _, s := range e.Submissions {
		teams[s.Student] = a
	}
	counts := counting(e)
	for _, s := range versions(e.Submissions, counts) {
		if !slices.ContainsFunc(a.solutions, func(known *solution) bool { return known.Submission.Source == s.Source }) {
			a.solutions = append(a.solutions, &solution{Work: Work{ID: student, Mates: mates, Submission: s, Counts: s == counts, rank: len(a.solutions)}})
		}
	}
}

// counting gives the submission that counts, or before grading the newest that came in time, or nil.
func counting(e *scoring.Exercise) *gradebook.Submission {
	if e.Counted != nil {
		return e.Counted.Submission
	}
	for _, s := range slices.Backward(e.Submissions) {
		if !s.TooLate {
			return s.Submission
		}
	}
	return nil
}

// versions gives the submission that counts, and others from the newest to the first, evenly spread.
// A copy may be handed in as it is and disguised later, and its source may have moved on since.
func versions(all []scoring.Submission, counts *gradebook.Submission) (chosen []*gradebook.Submission) {
	last, steps := len(all)-1, mostVersions-1
	if counts != nil {
		chosen = append(chosen, counts)
		if counts.Source != all[last].Source && len(all) > mostVersions {
			steps--
		}
	}
	for i := range steps + 1 {
		chosen = append(chosen, all[last-last*i/steps].Submission)
	}
	return chosen
}
