package scoring

import (
	"slices"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/internal/exercise"
)

// Calculator gives standings. Like its ledger, it is valid only inside one view of the book, and
// it is not safe for concurrent use.
type Calculator struct {
	course   *config.Course
	ledger   *gradebook.Ledger
	judgings map[string]*gradebook.Judging // by exercise
	byDue    []int                         // the assignments' indices, earliest first
	marks    map[markKey]mark
}

// mark is what a verdict is worth. A class has few different ones.
type mark struct {
	earned      float64
	status      Status
	provisional bool
}

type markKey struct {
	basis   *gradebook.Basis
	verdict *gradebook.Verdict
	stage   gradebook.Stage
}

// New makes a calculator that goes by the judgings in force, except where proposed ones replace them.
func New(course *config.Course, ledger *gradebook.Ledger, proposed ...gradebook.Judging) *Calculator {
	course = InForce(course, ledger, proposed...)
	c := &Calculator{course: course, ledger: ledger, judgings: map[string]*gradebook.Judging{}, marks: map[markKey]mark{}}
	for i, a := range course.Assignments {
		c.byDue = append(c.byDue, i)
		for _, e := range a.Exercises {
			c.judgings[e.ID] = ledger.Judging(e.ID)
		}
	}
	slices.SortStableFunc(c.byDue, func(i, j int) int { return course.Assignments[i].Due.Compare(course.Assignments[j].Due) })
	for _, j := range proposed {
		c.judgings[j.Basis.Exercise.ID] = &j
	}
	return c
}

// Course gives the course that is [InForce].
func (c *Calculator) Course() *config.Course { return c.course }

// Term gives a student's standing. It may be kept after the view has ended.
func (c *Calculator) Term(student string) Term {
	t := Term{Student: student, Assignments: make([]Assignment, len(c.course.Assignments))}
	for i := range t.Assignments {
		t.Assignments[i] = c.gather(student, &c.course.Assignments[i])
	}
	t.SlipDaysLeft = c.spendSlipDays(t.Assignments)
	for i := range t.Assignments {
		t.Assignments[i].settle(c.course)
	}
	t.doubtSlipDays(c.course)
	t.total(c.course.DropLowest)
	return t
}

// gather collects the facts, which do not depend on slip days.
func (c *Calculator) gather(student string, set *config.Assignment) Assignment {
	g := c.ledger.Group(student, set)
	record, dates := Pooled(c.ledger, student, g, set), datesOf(c.course, c.ledger, student, g, set)
	a := Assignment{
		Assignment: dates.Set, Window: dates.Window, Section: dates.Section, Extension: dates.Extension,
		Team: g.Team, Holders: g.Holders, Fetch: weakestFetch(c.ledger, student, g, set.ID),
		Unread: UnreadOf(c.ledger, g.Holders, set.ID, record.Unread, c.ledger.Unowned()),
		Given:  c.given(set, record), Work: make([]Exercise, len(set.Exercises)), MaxScore: set.MaxPoints(),
		Excusal: record.Excusal(set.ID), MarksReleased: c.ledger.Release(set.ID),
	}
	a.TeamMates = appendIf(nil, g.Members, func(id string) bool { return id != student })
	for i := range a.Work {
		e := &set.Exercises[i]
		recorded := record.Submissions[e.ID]
		w := Exercise{Exercise: e, Override: record.Override(e.ID).Under(e.MaxPoints()), MaxScore: e.MaxPoints(), Submissions: make([]Submission, len(recorded))}
		for n, s := range recorded {
			first := slices.IndexFunc(recorded, func(r *gradebook.Submission) bool { return r.Source == s.Source })
			w.Submissions[n] = c.weigh(e, a.Window, s, recorded[first])
		}
		a.Work[i] = w
	}
	a.gatherManual(record)
	a.Override = record.Override(set.ID).Under(a.MaxScore)
	return a
}

// weigh looks a submission up. First is the earliest with the same source.
func (c *Calculator) weigh(e *exercise.Exercise, w Window, recorded, first *gradebook.Submission) Submission {
	s := Submission{Submission: recorded, Since: first.At, DaysLate: w.DaysLate(first.At), TooLate: w.ClosedAt(recorded.At), Status: Waiting}
	judging := c.judgings[e.ID]
	if judging == nil {
		return s
	}
	s.basis, s.Kept = c.basisOf(e, judging, recorded)
	if s.Report = c.ledger.Report(s.basis, s.Source); s.Report != nil {
		m := c.mark(e, s.Report)
		s.Earned, s.Status, s.Provisional = m.earned, m.status, m.provisional
	}
	if task, left := s.next(); left {
		if faults := c.ledger.Faults(task); len(faults) > 0 {
			s.Fault = &faults[len(faults)-1]
		}
	}
	if s.Report == nil && s.Fault != nil {
		s.Status = Error
	}
	return s
}

func (c *Calculator) mark(e *exercise.Exercise, r *gradebook.Report) mark {
	key := markKey{r.Basis, r.Verdict, r.Stage}
	m, known := c.marks[key]
	if !known {
		result := r.Scored(*e)
		m = mark{*result.Score, Status(result.Status), result.Provisional}
		c.marks[key] = m
	}
	return m
}

// next gives the task that would take s further.
func (s *Submission) next() (task gradebook.Task, left bool) {
	task = gradebook.Task{Basis: s.basis, Source: s.Source}
	if s.Report == nil {
		return task, s.basis != ""
	}
	task.Stage = s.Report.Stage.Next()
	return task, s.Provisional
}
