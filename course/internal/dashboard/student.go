package dashboard

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"time"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/scoresheet"
	"lockstep/course/internal/scoring"
	"lockstep/grader/render"
	"lockstep/grader/report"
)

// file is the page of one student.
type file struct {
	scoresheet.Statement
	Name            string
	SoFar, MaxScore float64 // in the assignments that are under way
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
			if found := (cause{finding{string(check.Name), cmp.Or(f.Title, string(f.Kind))}, f.Kind}); !slices.Contains(findings, found) {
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
	f := file{Statement: scoresheet.Statement{Course: course, Student: roster.Student{ID: id}, Left: true}}
	if i := slices.IndexFunc(students, func(s roster.Student) bool { return s.ID == id }); i >= 0 {
		f.Student, f.Left = students[i], false
	}
	err := d.Book.View(ctx, func(ledger *gradebook.Ledger) error {
		if f.Left && !slices.Contains(ledger.Students(), id) {
			return notFound(fmt.Sprintf("There is no student with the id %q.", id))
		}
		record := ledger.Record(id)
		f.Term, f.Overrides, f.Extensions = scoring.New(course, ledger).Term(id), record.Overrides, record.Extensions
		return nil
	})
	f.Name = nameOf(f.Student)
	for _, a := range f.Term.Assignments {
		if a.Released(time.Now()) || a.Status != scoring.Missing {
			f.SoFar, f.MaxScore = f.SoFar+a.SoFar, f.MaxScore+a.MaxScore
		}
	}
	return f, err
}

func (d *dashboard) studentPage(r *http.Request) (frame, error) {
	f, err := d.fileOn(r.Context(), r.URL.Query().Get("id"))
	return frame{Course: f.Course, Title: f.Name, Content: f}, err
}

func (d *dashboard) serveReport(w http.ResponseWriter, r *http.Request) {
	var page bytes.Buffer
	if err := d.writeReport(r.Context(), &page, r.URL.Query().Get("student"), r.URL.Query().Get("submission")); err != nil {
		d.fail(w, r, err)
		return
	}
	// The page has a script. In a sandbox, it could reach no other page even if a student ruled it.
	w.Header().Set("Content-Security-Policy", "sandbox allow-scripts; frame-ancestors 'none'")
	send(w, http.StatusOK, &page)
}

func (d *dashboard) writeReport(ctx context.Context, page *bytes.Buffer, student, submission string) error {
	f, err := d.fileOn(ctx, student)
	if err != nil {
		return err
	}
	for _, a := range f.Term.Assignments {
		for _, e := range a.Work {
			i := slices.IndexFunc(e.Submissions, func(s scoring.Submission) bool { return strconv.FormatInt(s.ID, 10) == submission })
			if i < 0 || e.Submissions[i].Report == nil {
				continue
			}
			s := e.Submissions[i]
			result, err := d.Book.Result(ctx, s.Report, *e.Exercise)
			if err != nil {
				return err
			}
			return render.HTML(page, report.Total(s.Report.Basis.Version, 0, []report.Exercise{result}), "lockstep replay --sandbox",
				render.Link{Text: f.Course.Name, Address: "./"},
				render.Link{Text: f.Name, Address: studentAddress(student) + "#" + e.ID},
				render.Link{Text: fmt.Sprintf("handed in %s, scored before any penalty", f.Course.Format(s.At))})
		}
	}
	return notFound("This student has no report on such a submission.")
}
