package scoring

import (
	"fmt"
	"slices"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/internal/exercise"
)

// settle does the arithmetic, once slip days are spent.
func (a *Assignment) settle(c *config.Course) {
	a.weighUnread(c)
	for i := range a.Work {
		e := &a.Work[i]
		if e.Override == nil && !a.decided() {
			e.markOpen(c, a.Assignment)
		}
		e.listTasks()
		e.settle(a)
		a.SoFar = exercise.Round(a.SoFar + e.SoFar)
	}
	a.settleItems()
	a.SoFar = exercise.Round(a.SoFar + a.ByHand)
	if a.Excusal != nil {
		a.Status, a.SoFar = Excused, 0
		return
	}
	if a.Override != nil {
		a.Status, a.Score, a.SoFar = Overridden, a.Override.Score, *a.Override.Score
		return
	}
	a.Status = a.sumUp()
	graded := !slices.ContainsFunc(a.Work, func(e Exercise) bool {
		return e.blocker() != nil || e.Score == nil && e.Status != Missing && a.HasUnread(e.ID)
	})
	handedIn := slices.ContainsFunc(a.Work, func(e Exercise) bool { return e.Counted != nil || e.Override != nil }) ||
		slices.ContainsFunc(a.Items, func(item Item) bool { return item.Mark != nil })
	unknown := slices.ContainsFunc(a.Work, func(e Exercise) bool { return e.Score == nil }) ||
		slices.ContainsFunc(a.Items, func(item Item) bool { return item.Score == nil })
	if graded && !a.AwaitsMarks() && (handedIn || !unknown) {
		a.Score = new(a.SoFar)
	}
	a.listDoubts(c)
}

// decided reports whether staff have settled the total, whatever the work is worth.
func (a *Assignment) decided() bool { return a.Override != nil || a.Excusal != nil }

func (e *Exercise) settle(a *Assignment) {
	e.Status = Missing
	for i := range e.Submissions {
		s := &e.Submissions[i]
		s.Penalty = penalty(a.Late, s.DaysLate, a.SlipDays)
		if !s.TooLate {
			s.Score = penalised(s.Earned, s.Penalty)
		}
	}
	if e.Counted, e.SoFar = e.counted(a.Assignment, a.SlipDays); e.Counted != nil {
		e.Status = e.Counted.Status
	}
	e.Provisional = e.unsettled()
	blocker, unread := e.blocker(), a.unreadStatus(e)
	switch {
	case e.Override != nil:
		e.Status, e.Score, e.SoFar = Overridden, e.Override.Score, *e.Override.Score
	case blocker != nil:
		e.Status, e.Provisional = blocker.Status, false
	case e.Counted == nil && unread != "":
		e.Status = unread
	case e.Counted != nil || a.seenAll(e):
		e.Score = new(e.SoFar)
	case a.Fetch != nil && a.Fetch.Untimed:
		e.Status = Waiting
	case a.Fetch != nil && a.Fetch.Problem != "":
		e.Status = Error
	}
}

// blocker gives an ungraded submission that could change e's score; an error comes first.
func (e *Exercise) blocker() (blocker *Submission) {
	for i := range e.Submissions {
		s := &e.Submissions[i]
		if s.open && s.Report == nil && !s.standby && (blocker == nil || s.Status == Error) {
			blocker = s
		}
	}
	return blocker
}

// seenAll reports whether a fetch has looked for e since the last moment at which work counts.
func (a *Assignment) seenAll(e *Exercise) bool {
	f := a.Fetch
	return f != nil && !f.Untimed && slices.Contains(f.Exercises, e.ID) && (a.ClosedAt(f.Reached) || a.Closes.IsZero() && f.Problem == "")
}

func (a *Assignment) sumUp() Status {
	count := map[Status]int{}
	for _, e := range a.Work {
		count[e.Status]++
	}
	switch all := len(a.Work); {
	case count[Error] > 0:
		return Error
	case count[Waiting] > 0:
		return Waiting
	case a.AwaitsMarks():
		return Unmarked
	case count[Missing] == all && !slices.ContainsFunc(a.Items, func(item Item) bool { return item.Mark != nil }):
		return Missing
	case count[Overridden] == all:
		return Overridden
	case count[Pass]+count[Overridden] == all:
		return Pass
	}
	return Fail
}

func (a *Assignment) listDoubts(c *config.Course) {
	unseen := false
	for i := range a.Work {
		e := &a.Work[i]
		if e.Override != nil {
			continue
		}
		if doubt := e.doubt(); doubt != "" {
			a.Doubts = append(a.Doubts, e.ID+" "+doubt)
		}
		canMove := a.Counts == config.Last || e.Counted == nil || e.Counted.Earned < e.MaxScore || e.Counted.DaysLate > 0
		unseen = unseen || canMove && !a.seenAll(e)
	}
	unseen = a.doubtItems() || unseen
	for _, u := range a.Holding() {
		a.Doubts = append(a.Doubts, u.Summary())
	}
	switch {
	case !unseen:
	case a.Fetch != nil && a.Fetch.Problem != "":
		a.Doubts = append(a.Doubts, a.Fetch.Problem)
	case a.Fetch != nil && a.Fetch.AnswersLeft && len(a.Items) > 0:
		a.Doubts = append(a.Doubts, "the written answers have not been fetched since manual items were added")
	case a.Closes.IsZero() || a.Fetch == nil || a.ClosedAt(a.Fetch.Reached):
		a.Doubts = append(a.Doubts, "the work has not been fetched")
	default:
		a.Doubts = append(a.Doubts, "work counts until "+c.Format(a.Closes)+", and has not been fetched since")
	}
}

func (e *Exercise) doubt() string {
	if s := e.blocker(); s != nil && s.Status == Error {
		return "ended in an error: " + s.Fault.Reason
	} else if s != nil {
		return "is not graded yet"
	}
	for _, s := range slices.Backward(e.Submissions) {
		switch {
		case !s.open || s.Report == nil:
		case s.Fault != nil:
			return "is provisional, since its benchmark ended in an error: " + s.Fault.Reason
		case s.Report.Inconclusive():
			tried := gradebook.BenchTries - s.Report.Stage.TriesLeft()
			return fmt.Sprintf("is provisional until its benchmark is tried again, since try %d of %d had no clear result", tried, gradebook.BenchTries)
		default:
			return "is provisional until its benchmark has run"
		}
	}
	return ""
}
