package dashboard

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/handout"
	"lockstep/course/internal/roster"
	"lockstep/grader"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

const ownerToken = "the owner's"

var due = time.Date(2026, 3, 28, 23, 59, 59, 0, time.UTC)

// school is a course with its gradebook and its dashboard.
type school struct {
	t        testing.TB
	course   *config.Course
	students []roster.Student
	book     *gradebook.Book
	bases    map[string]*gradebook.Basis
	site     http.Handler
}

// newSchool has the first assignments of the catalogue.
func newSchool(t testing.TB, assignments int, students ...roster.Student) *school {
	t.Helper()
	book, err := gradebook.Create(t.Context(), filepath.Join(t.TempDir(), "gradebook.db"))
	require.NoError(t, err)
	t.Cleanup(func() { book.Close() })
	s := &school{t: t, course: handout.Catalogue(), students: students, book: book, bases: map[string]*gradebook.Basis{}}
	s.course.Assignments = s.course.Assignments[:assignments]
	s.write(func(tx *gradebook.Tx) {
		for i := range s.course.Assignments {
			a := &s.course.Assignments[i]
			a.Due, a.Late, a.Counts = due, config.Late{PercentPerDay: 10, MaxDays: 3}, config.Best
			for _, e := range a.Exercises {
				s.bases[e.ID] = gradebook.NewBasis("test", e, 1, nil)
				require.NoError(t, tx.Judge(t.Context(), gradebook.Judging{Basis: s.bases[e.ID]}))
			}
		}
	})
	s.site = New(s.options())
	return s
}

func (s *school) options() Options {
	return Options{
		Book: s.book, OwnerToken: ownerToken,
		Class: func() (*config.Course, []roster.Student) { return s.course, s.students },
	}
}

func (s *school) write(change func(*gradebook.Tx)) {
	require.NoError(s.t, s.book.Write(s.t.Context(), func(tx *gradebook.Tx) error { change(tx); return nil }))
}

// submit hands in new source, some days after the due date, and gives the task of grading it.
func (s *school) submit(tx *gradebook.Tx, student, id string, days int) gradebook.Task {
	snapshot := grader.Snapshot{Files: map[string][]byte{id + "/a.go": fmt.Append(nil, tx.NextID())}}
	_, err := tx.Submit(s.t.Context(), student, id, snapshot, gradebook.Delivery{Commit: snapshot.Hash(), At: due.AddDate(0, 0, days), Clock: gradebook.Pushed})
	require.NoError(s.t, err)
	return gradebook.Task{Basis: s.bases[id].Name, Source: snapshot.Hash()}
}

// grade hands work in and files its report, which has a finding with a title, or without one, passes.
func (s *school) grade(tx *gradebook.Tx, student, id string, days int, title string) {
	e := s.bases[id].Exercise
	var checks []report.Check
	for _, name := range e.Checks() {
		check := report.Check{Name: name, Status: report.Pass}
		for _, p := range e.PromisesOf(name) {
			check.Promises = append(check.Promises, report.Promise{Name: p.Name(), Status: report.Pass})
		}
		if name == exercise.Schedules && title != "" {
			check.Status, check.Finding = report.Fail, &report.Finding{
				Kind: report.KindConsistency, Title: title, Message: title,
				Trace: &report.Trace{Threads: []string{"thread 0"}, Events: []report.Event{
					{Kind: report.EventCall, Text: "Next(0)"}, {Kind: report.EventStep, Text: title}, {Kind: report.EventReturn, Text: "0"},
				}},
			}
		}
		checks = append(checks, check)
	}
	require.NoError(s.t, tx.File(s.t.Context(), s.submit(tx, student, id, days), checks))
}

// get fetches a page by the relative address in a link.
func (s *school) get(address string) string {
	s.t.Helper()
	response := s.request(address)
	require.Equal(s.t, http.StatusOK, response.Code, "%.500s", response.Body)
	return response.Body.String()
}

func (s *school) request(address string) *httptest.ResponseRecorder {
	request, response := httptest.NewRequest(http.MethodGet, "http://localhost"+address[1:], nil), httptest.NewRecorder()
	request.Header.Set("Authorization", "Bearer "+ownerToken)
	s.site.ServeHTTP(response, request)
	return response
}

func crowd(n int) (students []roster.Student) {
	for i := range n {
		students = append(students, roster.Student{ID: fmt.Sprintf("%05d", i), Name: fmt.Sprintf("Student %05d", i*7919%n)})
	}
	return students
}
