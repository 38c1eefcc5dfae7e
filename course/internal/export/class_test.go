package export

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/grader"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

const courseFile = `name = "C"
slip_days = 1
late = { percent_per_day = 12.5, max_days = 3 }
[[assignment]]
id = "mutex"
title = "Lab 1, locks (5101)"
exercises = ["peterson", "filter"]
points = 2000
due = "2027-03-01"
[[assignment]]
id = "warmup"
due = "2027-04-01"
max_slip_days = 0
`

const day = 24 * time.Hour

// class is a course with a real gradebook, whose reports are made up and not run.
type class struct {
	testing.TB
	course *config.Course
	book   *gradebook.Book
}

func newClass(tb testing.TB) *class {
	dir := tb.TempDir()
	require.NoError(tb, os.WriteFile(filepath.Join(dir, config.File), []byte(courseFile), 0o600))
	course, err := config.Load(dir)
	require.NoError(tb, err)
	book, err := gradebook.Create(tb.Context(), course.Database)
	require.NoError(tb, err)
	tb.Cleanup(func() { book.Close() })
	c := &class{tb, course, book}
	c.write(func(tx *gradebook.Tx) {
		for _, a := range course.Assignments {
			for _, e := range a.Exercises {
				require.NoError(tb, tx.Judge(tb.Context(), gradebook.Judging{Basis: basis(e)}))
			}
		}
	})
	return c
}

func basis(e exercise.Exercise) *gradebook.Basis { return gradebook.NewBasis("v1", e, 1, nil) }

func (c *class) write(change func(*gradebook.Tx)) {
	require.NoError(c, c.book.Write(c.Context(), func(tx *gradebook.Tx) error {
		change(tx)
		return nil
	}))
}

// fetch records a look for a student's work on an assignment, some time after its due date.
func (c *class) fetch(tx *gradebook.Tx, student string, a config.Assignment, after time.Duration) {
	f := gradebook.Fetch{Student: student, Assignment: a.ID, Tried: a.Due.Add(after), Reached: a.Due.Add(after)}
	for _, e := range a.Exercises {
		f.Exercises = append(f.Exercises, e.ID)
	}
	require.NoError(c, tx.Fetched(c.Context(), f))
}

// submit hands in every exercise of an assignment, and grades it as the outcome says.
func (c *class) submit(tx *gradebook.Tx, student string, a config.Assignment, late time.Duration, outcome string) {
	for _, e := range a.Exercises {
		snapshot := grader.Snapshot{Files: map[string][]byte{
			e.ID + "/lock.go": []byte("// " + outcome + " by " + student), "util/spin.go": []byte("package util"), "go.mod": nil,
		}}
		_, err := tx.Submit(c.Context(), student, e.ID, snapshot, gradebook.Delivery{Commit: "c0ffee", At: a.Due.Add(late), Clock: gradebook.Pushed})
		require.NoError(c, err)
		var checks []report.Check
		for _, name := range e.Checks() {
			check := report.Check{Name: name, Status: report.Pass}
			for _, p := range e.PromisesOf(name) {
				check.Promises = append(check.Promises, report.Promise{Name: p.Name(), Status: report.Pass})
			}
			if name == exercise.Schedules && outcome == "fail" {
				check.Status = report.Fail
			} else if name == exercise.Schedules && outcome == "provisional" {
				check.Status, check.Waived = report.Skip, true
			}
			checks = append(checks, check)
		}
		switch task := (gradebook.Task{Basis: basis(e).Name, Source: snapshot.Hash()}); outcome {
		case "waiting":
		case "error":
			require.NoError(c, tx.Fault(c.Context(), task, "the disk\nis full"))
		default:
			require.NoError(c, tx.File(c.Context(), task, checks))
		}
	}
}

func (c *class) gather(assignments []config.Assignment, students ...roster.Student) *Grades {
	g, err := Gather(c.Context(), c.book, c.course, students, assignments)
	require.NoError(c, err)
	return g
}

func (c *class) bytes(g *Grades, format Format) []byte {
	var out bytes.Buffer
	require.NoError(c, g.Write(&out, format))
	return out.Bytes()
}

// records also checks that every row is as long as the header.
func (c *class) records(g *Grades, format Format) [][]string {
	records, err := csv.NewReader(bytes.NewReader(c.bytes(g, format))).ReadAll()
	require.NoError(c, err)
	return records
}

// everybody has one student in each state, and mutexTotals gives their totals in that assignment.
var (
	everybody = []roster.Student{
		{ID: "007", Name: "Zoë, the first", Email: "z@x", CanvasID: "71", Login: "Zoe", Section: "A"},
		{ID: "late", Name: "=1+1", Email: "l@x"},
		{ID: "fail", Name: "x; @SUM(A1)", Email: "f@x"},
		{ID: "none"}, {ID: "excused"}, {ID: "unseen"}, {ID: "waiting"}, {ID: "error"}, {ID: "provisional"},
	}
	mutexTotals = []string{"2000", "1750", "400", "0", "12.34", "", "", "", "2000"}
)

func fullClass(t *testing.T) (*class, *Grades) {
	c := newClass(t)
	mutex, warmup := c.course.Assignments[0], c.course.Assignments[1]
	c.write(func(tx *gradebook.Tx) {
		c.submit(tx, "007", mutex, -day, "pass")
		c.submit(tx, "007", mutex, 0, "fail")
		c.submit(tx, "007", warmup, day, "pass")
		c.submit(tx, "late", mutex, 2*day, "pass")
		c.submit(tx, "left", mutex, 0, "pass")
		for _, outcome := range []string{"fail", "waiting", "error", "provisional"} {
			c.submit(tx, outcome, mutex, 0, outcome)
		}
		for _, s := range everybody {
			c.fetch(tx, s.ID, mutex, 4*day)
		}
		c.fetch(tx, "unseen", mutex, day)
		c.override(tx, "excused", 12.34)
	})
	return c, c.gather(c.course.Assignments, everybody...)
}

func (c *class) override(tx *gradebook.Tx, student string, points float64) {
	require.NoError(c, tx.Override(c.Context(), gradebook.Override{
		Student: student, Target: "mutex", Score: &points, Decision: gradebook.Decision{Who: "prof", Why: "in hospital", At: time.Unix(1e9, 0)},
	}))
}
