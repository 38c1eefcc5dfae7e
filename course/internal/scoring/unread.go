package scoring

import (
	"fmt"
	"slices"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
)

// Unread is something that was handed in, and might be a student's work on an assignment.
type Unread struct {
	// Unread is the sighting that is best for the student, with the exercises of them all.
	gradebook.Unread
	InCommits []*gradebook.Unread // the sightings of it as misplaced work in a repository
	Rulings   []*gradebook.Ruling // those that bear on this student, oldest first
	Outcome   gradebook.Outcome   // Assigned, Dismissed, or empty
	Holds     []string            // the exercises whose score it could still change
}

// UnreadOf merges the sightings on an assignment, as they bear on those who share a result.
func UnreadOf(l *gradebook.Ledger, holders []string, assignment string, sightings ...[]*gradebook.Unread) (all []Unread) {
	index := map[string]int{}
	var relevant []*gradebook.Unread
	for _, list := range sightings {
		relevant = appendIf(relevant, list, func(s *gradebook.Unread) bool { return s.Assignment == assignment })
	}
	for _, s := range relevant {
		if _, known := index[s.Code]; !known {
			index[s.Code], all = len(all), append(all, Unread{Unread: *s})
			all[len(all)-1].rule(holders, l.Rulings(assignment, s.Code))
		}
		all[index[s.Code]].merge(s)
	}
	return all
}

func (u *Unread) rule(holders []string, rulings []*gradebook.Ruling) {
	for _, r := range rulings {
		// An entry that is found to be one student's is thereby nobody else's.
		if r.Student != "" && !slices.Contains(holders, r.Student) && (r.Outcome != gradebook.Assigned || u.Kind != gradebook.Nameless) {
			continue
		}
		if u.Outcome = r.Outcome; r.Outcome == gradebook.Reopened {
			u.Outcome = ""
		}
		if r.Student == "" || slices.Contains(holders, r.Student) { // the reason for another's is not theirs to read
			u.Rulings = append(u.Rulings, r)
		}
	}
}

func (u *Unread) merge(s *gradebook.Unread) {
	exercises := slices.Clip(u.Exercises)
	for _, id := range s.Exercises {
		if !slices.Contains(exercises, id) {
			exercises = append(exercises, id)
		}
	}
	better, student := u.Undated && !s.Undated || u.Undated == s.Undated && s.At.Before(u.At), u.Student
	if onBranch := u.Kind == gradebook.Branch; onBranch != (s.Kind == gradebook.Branch) {
		better = onBranch
	}
	if better {
		u.Unread = *s
	}
	if u.Exercises, u.Student = exercises, student; s.Kind == gradebook.Misplaced && s.Commit != "" {
		u.InCommits = append(u.InCommits, s)
	}
}

// Summary says what u is. It does not name an entry that may be somebody else's.
func (u *Unread) Summary() string {
	if u.Student == "" {
		return fmt.Sprintf("an entry whose name fits nobody (unread work %s)", u.Code)
	}
	return fmt.Sprintf("%s: %s (unread work %s)", u.Name, u.Reason, u.Code)
}

// weighUnread finds what each piece of unread work could still change. An entry of nobody's is
// dropped unless it could change something, or has been found to be this student's. So is work that
// only waited for a time, once it has one.
func (a *Assignment) weighUnread(c *config.Course) {
	for i := range a.Unread {
		u := &a.Unread[i]
		for _, id := range u.Exercises {
			if e := a.Exercise(id); e != nil && u.Outcome == "" && !a.decided() && e.Override == nil && u.couldChange(c, a, e) {
				u.Holds = append(u.Holds, id)
			}
		}
	}
	a.Unread = slices.DeleteFunc(a.Unread, func(u Unread) bool {
		return u.hasBeenDated(a) || u.Student == "" && len(u.Holds) == 0 && !slices.ContainsFunc(u.Rulings, func(r *gradebook.Ruling) bool { return r.Student != "" })
	})
}

func (u *Unread) hasBeenDated(a *Assignment) bool {
	e := a.Exercise(u.Exercises[0])
	return u.Kind == gradebook.Untimed && len(u.Rulings) == 0 && e != nil &&
		slices.ContainsFunc(e.Submissions, func(s Submission) bool { return s.Source == u.Source })
}

func (u *Unread) couldChange(c *config.Course, a *Assignment, e *Exercise) bool {
	if !u.Undated && a.ClosedAt(u.At) {
		return false
	}
	// These matter only for want of anything else: every repository has drafts and notes.
	lastResort := u.Student == "" || u.Kind == gradebook.Branch || u.Kind == gradebook.Document && u.Commit != ""
	var asIf Submission
	if !u.Undated {
		asIf.DaysLate = a.DaysLate(u.At)
	}
	for _, s := range e.Submissions {
		same, later := s.Source == u.Source, s.At.After(u.At) || s.At.Equal(u.At) && s.ID > u.ID
		switch {
		case same && (u.Kind == gradebook.Untimed || !u.Undated && !s.At.After(u.At)):
			return false // it has been read since
		case !s.TooLate && (lastResort || a.Counts == config.Last && later):
			return false
		}
	}
	return a.Counts == config.Last || !e.outdone(c, a.Assignment, &asIf, true)
}

// Holding lists the unread work that keeps a's total from being final.
func (a *Assignment) Holding() (holding []*Unread) {
	for i := range a.Unread {
		if len(a.Unread[i].Holds) > 0 {
			holding = append(holding, &a.Unread[i])
		}
	}
	return holding
}

// HasUnread reports whether unread work could still change an exercise's score.
func (a *Assignment) HasUnread(exercise string) bool {
	return slices.ContainsFunc(a.Unread, func(u Unread) bool { return slices.Contains(u.Holds, exercise) })
}

// unreadStatus is the status that unread work gives an exercise without a score, or "" if there is none.
func (a *Assignment) unreadStatus(e *Exercise) (status Status) {
	for _, u := range a.Holding() {
		switch {
		case !slices.Contains(u.Holds, e.ID):
		case u.Kind == gradebook.Untimed:
			status = Waiting
		case u.Student != "":
			return Error
		case status == "":
			status = Missing
		}
	}
	return status
}
