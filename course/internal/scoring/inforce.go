package scoring

import (
	"slices"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/internal/exercise"
)

// InForce gives the course as scores go by it: today's terms, on the promises and points that each
// exercise was defined with when it was judged. So an edit of the course file takes effect at once,
// and a new definition, from an upgrade or from the instructor, only with a regrade.
func InForce(course *config.Course, ledger *gradebook.Ledger, proposed ...gradebook.Judging) *config.Course {
	inForce := *course
	inForce.Assignments = slices.Clone(course.Assignments)
	for i, a := range course.Assignments {
		var defined []exercise.Exercise
		judged := false
		for _, e := range a.Exercises {
			j := ledger.Judging(e.ID)
			if j == nil || slices.ContainsFunc(proposed, func(p gradebook.Judging) bool { return p.Basis.Exercise.ID == e.ID }) {
				defined = append(defined, e.Under(e.Defaults()))
				continue
			}
			judged = judged || ledger.HasReports(j.Basis.Name) || len(j.Kept) > 0
			defined = append(defined, j.Basis.Defined(e))
		}
		if judged {
			inForce.Assignments[i].Set(defined)
		}
	}
	return &inForce
}
