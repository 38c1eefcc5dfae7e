// Package scoring works out scores from a course and its ledger: what is late, which submission
// counts, where slip days go, and what has yet to be graded. It reads no clock and writes nothing.
package scoring

import (
	"slices"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/internal/exercise"
)

// Term is one student's standing in the whole course.
type Term struct {
	Student      string
	Assignments  []Assignment // in the course's order
	SlipDaysLeft int
	Total        Total
}

// Assignment is one student's standing in one assignment.
type Assignment struct {
	*config.Assignment // with the student's own due date, as in Dates
	Window
	Section   string
	Extension *gradebook.Extension
	Fetch     *gradebook.Fetch // nil if nobody has looked for the work yet
	Override  *gradebook.Override
	Given     *Given // nil until export --final has given a total
	SlipDays  int    // spent here
	Work      []Exercise
	Unread    []Unread

	Team      string   // empty for a student who works alone
	TeamMates []string // the ids of the other members
	Holders   []string // every id under which its work, marks and comments lie

	Items    []Item
	Answers  []Answer // oldest first
	Comments []*gradebook.Comment
	// MarksReleased is nil while Items, Comments and every sum that holds ByHand must stay out of posts.
	MarksReleased *gradebook.Release
	Excusal       *gradebook.Excusal // with one, there is no Score
	Dropped       bool               // from the term's total

	Status Status
	// Score is nil while work that could change it is not graded, and for no work until a fetch
	// after the late window has found none.
	Score    *float64
	SoFar    float64  // what has been earned already
	ByHand   float64  // the sum of the marks
	MaxScore float64  // without bonus items
	Doubts   []string // why Score is not final; none if it is
}

// Exercise is one student's standing in one exercise.
type Exercise struct {
	*exercise.Exercise
	Submissions []Submission // oldest first
	Counted     *Submission  // of those graded so far; nil if none counts
	Override    *gradebook.Override

	Status      Status
	Score       *float64 // as in Assignment
	SoFar       float64
	MaxScore    float64
	Provisional bool // a check that has yet to run, or to run again, could change Score
	// Tasks lists the grading that is wanted, most urgent first. The result of one may make the
	// rest needless.
	Tasks []gradebook.Task
}

// Submission is a recorded submission and what it is worth.
type Submission struct {
	*gradebook.Submission
	Since    time.Time // when this source was first handed in, which is what lateness goes by
	DaysLate int
	TooLate  bool // it came after the late window, and never counts

	Status      Status            // Pass, Fail, Waiting, Error or Needless
	Report      *gradebook.Report // the one in force, or nil
	Kept        bool              // Report is from before a regrade that would have lowered it
	Fault       *gradebook.Fault  // the last try that failed, of the stage that is next
	Provisional bool
	Earned      float64 // before the penalty
	Penalty     float64 // in percent, after slip days
	Score       float64

	basis   string // in force for it
	open    bool   // grading it further could change the exercise's score
	standby bool   // it is open only in case a benchmark that has yet to run fails
}

// Status sums up a submission, an exercise or an assignment.
type Status string

// The statuses.
const (
	Pass       Status = "pass"
	Fail       Status = "fail"
	Missing    Status = "missing"    // nothing that counts has been handed in
	Waiting    Status = "waiting"    // not graded yet
	Error      Status = "error"      // it could not be fetched, read or graded
	Overridden Status = "overridden" // exercises and assignments only
	Needless   Status = "needless"   // submissions only: not graded, since it cannot count
	Unmarked   Status = "unmarked"   // items and assignments only: it waits for a mark by hand
	Marked     Status = "marked"     // items only
	Excused    Status = "excused"    // assignments only
)

// Assignment finds one of the term's assignments, or gives nil.
func (t *Term) Assignment(id string) *Assignment {
	for i := range t.Assignments {
		if t.Assignments[i].ID == id {
			return &t.Assignments[i]
		}
	}
	return nil
}

// Final reports whether nothing that is under way or unseen could change a's score.
func (a *Assignment) Final() bool { return len(a.Doubts) == 0 }

// Exercise finds one of the assignment's exercises, or gives nil.
func (a *Assignment) Exercise(id string) *Exercise {
	for i := range a.Work {
		if a.Work[i].ID == id {
			return &a.Work[i]
		}
	}
	return nil
}

// Inconclusive reports whether the score of e, one of a's exercises, holds points for a benchmark
// that had no clear result and will not be tried again.
func (a *Assignment) Inconclusive(e *Exercise) bool {
	s := e.Counted
	return !a.decided() && e.Override == nil && s != nil && s.Report.Inconclusive() && !s.Provisional
}

// InconclusiveNote is what staff and students are told of such an exercise.
const InconclusiveNote = "its benchmark had no clear result, and keeps its points"

// AwaitsRetry reports whether e's score waits for another try at a benchmark.
func (e *Exercise) AwaitsRetry() bool {
	return slices.ContainsFunc(e.Submissions, func(s Submission) bool { return s.open && s.Report != nil && s.Report.Inconclusive() })
}

// Fault gives an error that keeps e's score from being settled, or nil.
func (e *Exercise) Fault() *gradebook.Fault {
	for _, s := range e.Submissions {
		if s.open && !s.standby && s.Fault != nil {
			return s.Fault
		}
	}
	return nil
}
