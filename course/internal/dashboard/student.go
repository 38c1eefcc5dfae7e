package dashboard

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"
	"time"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/scoresheet"
	"lockstep/course/internal/scoring"
	"lockstep/grader/report"
)

// file is the page of one student.
type file struct {
	scoresheet.Statement
	Name            string
	SoFar, MaxScore float64 // in the assignments that are under way

	classmates []roster.Student
	revision   int64
}

// Mates gives the other members of the student's team.
func (f file) Mates(a *scoring.Assignment) (mates []roster.Student) {
	for _, id := range a.TeamMates {
		mate, _ := studentWith(f.classmates, id)
		mates = append(mates, mate)
	}
	return mates
}

// Status sums up an assignment.
func (file) Status(a *scoring.Assignment) scoring.Status {
	if a.Status == scoring.Missing && slices.ContainsFunc(a.Work, cameTooLate) {
		return tooLate
	}
	return a.Status
}

// Findings lists what is wrong with a submission.
func (file) Findings(s *scoring.Submission) (findings []cause) {
	for _, check := range s.Report.Verdict.Checks {
		for _, f := range check.Findings() {
			if found := (cause{finding{Check: string(check.Name), Title: cmp.Or(f.Title, string(f.Kind))}, f.Kind}); !slices.Contains(findings, found) {
				findings = append(findings, found)
			}
		}
	}
	return findings
}

type cause struct {
	finding
	Kind report.Kind
}

func (d *dashboard) fileOn(ctx context.Context, id string) (file, error) {
	course, students := d.Class()
	student, enrolled := studentWith(students, id)
	f := file{classmates: students}
	err := d.Book.View(ctx, func(ledger *gradebook.Ledger) error {
		if !enrolled && !slices.Contains(ledger.Students(), id) {
			return notFound(fmt.Sprintf("There is no student with the id %q.", id))
		}
		f.Statement, f.revision = scoresheet.Of(course, ledger, student), ledger.Revision()
		f.Left = !enrolled
		return nil
	})
	f.Name = nameOf(f.Student)
	for _, a := range f.Term.Assignments {
		if a.Excusal == nil && (a.Released(time.Now()) || a.Status != scoring.Missing) {
			f.SoFar, f.MaxScore = f.SoFar+a.SoFar, f.MaxScore+a.MaxScore
		}
	}
	return f, err
}

func (d *dashboard) studentPage(r *http.Request) (frame, error) {
	f, err := d.fileOn(r.Context(), r.URL.Query().Get("id"))
	return frame{Course: f.Course, Title: f.Name, Content: f, Revision: f.revision}, err
}

// standing gives a student's file, and one assignment of it.
func (d *dashboard) standing(ctx context.Context, student, assignment string) (file, *scoring.Assignment, error) {
	f, err := d.fileOn(ctx, student)
	a := f.Term.Assignment(assignment)
	if err == nil && a == nil {
		err = noAssignment(assignment)
	}
	return f, a, err
}
