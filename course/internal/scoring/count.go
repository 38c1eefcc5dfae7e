package scoring

import (
	"slices"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
)

// counted picks the graded submission that counts if the assignment gets so many slip days.
// Of equal ones it is the least late, and then the newest.
func (e *Exercise) counted(a *config.Assignment, slipDays int) (best *Submission, score float64) {
	for i := range slices.Backward(e.Submissions) {
		s := &e.Submissions[i]
		if s.TooLate || s.Report == nil {
			continue
		}
		worth := penalised(s.Earned, penalty(a.Late, s.DaysLate, slipDays))
		if best == nil || worth > score || worth == score && s.DaysLate < best.DaysLate {
			best, score = s, worth
		}
		if a.Counts == config.Last && !e.hasRival(i) {
			break
		}
	}
	return best, score
}

// hasRival reports whether a team mate handed work in at the same time as the ith submission, as in
// one download. Neither is then the last, so the better one counts.
func (e *Exercise) hasRival(i int) bool {
	return i > 0 && e.Submissions[i-1].At.Equal(e.Submissions[i].At) && e.Submissions[i-1].Student != e.Submissions[i].Student
}

// markOpen finds the submissions whose grading could still change e's score.
func (e *Exercise) markOpen(c *config.Course, a *config.Assignment) {
	for i := range slices.Backward(e.Submissions) {
		s := &e.Submissions[i]
		if s.TooLate {
			continue
		}
		unsettled := s.Report == nil || s.Provisional
		if a.Counts == config.Last {
			if s.open = unsettled; e.hasRival(i) {
				continue
			}
			return
		}
		s.open = unsettled && !e.outdone(c, a, s, false)
		s.standby = s.open && s.Report == nil && e.outdone(c, a, s, true)
	}
}

// outdone reports whether some graded submission is worth as much as s can be, wherever slip days
// go. If hopeful, a provisional score is taken to hold.
func (e *Exercise) outdone(c *config.Course, a *config.Assignment, s *Submission, hopeful bool) bool {
	most := e.MaxScore
	if s.Report != nil {
		most = s.Earned
	}
	return slices.ContainsFunc(e.Submissions, func(rival Submission) bool {
		if rival.TooLate || rival.Report == nil || rival.Provisional && !hopeful {
			return false
		}
		for slipDays := range 1 + min(c.SlipDays, max(s.DaysLate, rival.DaysLate)) {
			if penalised(rival.Earned, penalty(a.Late, rival.DaysLate, slipDays)) < penalised(most, penalty(a.Late, s.DaysLate, slipDays)) {
				return false
			}
		}
		return true
	})
}

// listTasks wants the open submissions graded, newest first. The newest of all is graded even if
// it cannot count: the student waits for its findings, and an extension may yet make it count.
func (e *Exercise) listTasks() {
	var checks, benches, later []gradebook.Task
	for i := range slices.Backward(e.Submissions) {
		s, newest := &e.Submissions[i], i == len(e.Submissions)-1
		task, left := s.next()
		switch {
		case !newest && !s.open && s.Report == nil:
			s.Status = Needless
		case !newest && !s.open || !left:
		case s.Report != nil:
			benches = append(benches, task)
		case newest || !s.standby:
			checks = append(checks, task)
		default:
			later = append(later, task)
		}
	}
	// A retry waits for a while, and most likely makes those needless.
	if slices.ContainsFunc(benches, func(t gradebook.Task) bool { return t.Stage.IsRetry() }) {
		later = nil
	}
	e.Tasks = slices.Concat(checks, benches, later)
}
