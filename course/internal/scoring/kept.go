package scoring

import (
	"lockstep/course/internal/gradebook"
	"lockstep/internal/exercise"
)

// basisOf says which report on a submission is in force: the judging's, or one that a regrade has
// kept. Whoever hands in a kept source gets the better of the two.
func (c *Calculator) basisOf(e *exercise.Exercise, j *gradebook.Judging, s *gradebook.Submission) (basis string, kept bool) {
	if own, kept := j.Kept[s.Student][s.Source]; kept {
		return own, true
	}
	earlier, kept := j.Kept[gradebook.Anybody][s.Source]
	if !kept {
		return j.Basis.Name, false
	}
	was, now := c.ledger.Report(earlier, s.Source), c.ledger.Report(j.Basis.Name, s.Source)
	cameSince := j.ID != 0 && s.ID > j.ID
	if now == nil && cameSince || now != nil && c.mark(e, now).earned > c.mark(e, was).earned {
		return j.Basis.Name, false
	}
	return earlier, true
}
