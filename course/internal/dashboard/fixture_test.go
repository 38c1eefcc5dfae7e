package dashboard

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"lockstep/course/internal/config"
	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/handout"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/scoring"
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
	return schoolAt(t, coursetest.SQLite(t), assignments, students...)
}

func schoolAt(t testing.TB, database string, assignments int, students ...roster.Student) *school {
	t.Helper()
	book := coursetest.Open(t, database)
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
	return s.submitText(tx, student, id, days, fmt.Sprint(tx.NextID()))
}

func (s *school) submitText(tx *gradebook.Tx, student, id string, days int, text string) gradebook.Task {
	snapshot := grader.Snapshot{Files: map[string][]byte{id + "/a.go": []byte(text)}}
	_, err := tx.Submit(s.t.Context(), student, id, snapshot, gradebook.Delivery{Commit: snapshot.Hash(), At: due.AddDate(0, 0, days), Clock: gradebook.Pushed})
	require.NoError(s.t, err)
	return gradebook.Task{Basis: s.bases[id].Name, Source: snapshot.Hash()}
}

// grade hands work in and files its report, which has a finding with a title, or without one, passes.
func (s *school) grade(tx *gradebook.Tx, student, id string, days int, title string) {
	require.NoError(s.t, tx.File(s.t.Context(), s.submit(tx, student, id, days), s.checks(id, title)))
}

func (s *school) checks(id, title string) []report.Check {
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
					{Kind: report.EventCall, Text: "Next(0)"}, {Kind: report.EventStep, Text: title, Blamed: true}, {Kind: report.EventReturn, Text: "0"},
				}},
			}
		}
		checks = append(checks, check)
	}
	return checks
}

func (s *school) answer(tx *gradebook.Tx, student, name string, days int, content string) {
	delivery := gradebook.Delivery{At: due.AddDate(0, 0, days), Clock: gradebook.Pushed}
	require.NoError(s.t, tx.Answer(s.t.Context(), student, s.course.Assignments[0].ID, name, []byte(content), delivery))
}

// standing gives a student's first assignment, as the gradebook has it.
func (s *school) standing(student string) (a scoring.Assignment) {
	require.NoError(s.t, s.book.View(s.t.Context(), func(l *gradebook.Ledger) error {
		a = scoring.New(s.course, l).Term(student).Assignments[0]
		return nil
	}))
	return a
}

var manual = []config.Item{
	{Name: "proof", Points: 5, Deductions: []config.Deduction{{Reason: "no invariant", Points: 2}, {Reason: "a gap", Points: 0.5}}},
	{Name: "style", Points: 2},
}

const counterSource = "package counter\n\nfunc Next() int {\n\treturn 0 // <b>\n}\n"

// seminar has two manual items. Al, Bo and Di have handed in the warm-up, and Cy nothing.
func seminar(t *testing.T, database string) *school {
	s := schoolAt(t, database, 1, []roster.Student{
		{ID: "1", Name: "Al", Section: "A"}, {ID: "2", Name: "Bo", Section: "B"}, {ID: "3", Name: "Cy", Section: "A"}, {ID: "4", Name: "Di", Section: "A"},
	}...)
	s.course.Assignments[0].Manual = slices.Clone(manual)
	s.write(func(tx *gradebook.Tx) {
		for _, id := range []string{"1", "2", "4"} {
			require.NoError(t, tx.File(t.Context(), s.submitText(tx, id, counter, -2, counterSource), s.checks(counter, "")))
		}
	})
	return s
}

func inSeminar(t *testing.T, test func(*testing.T, *school)) {
	coursetest.OnBoth(t, func(t *testing.T, database string) { test(t, seminar(t, database)) })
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
	request.Header.Set("Accept", "text/html")
	s.site.ServeHTTP(response, request)
	return response
}

func crowd(n int) (students []roster.Student) {
	for i := range n {
		students = append(students, roster.Student{ID: fmt.Sprintf("%05d", i), Name: fmt.Sprintf("Student %05d", i*7919%n)})
	}
	return students
}
