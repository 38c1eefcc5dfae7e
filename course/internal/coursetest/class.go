package coursetest

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/regrading"
	"lockstep/course/internal/scoring"
	"lockstep/grader"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// Class is a course and its gradebook, filled by hand.
type Class struct {
	t      testing.TB
	Course *config.Course
	Book   *gradebook.Book
}

// NewClass opens a course, given as the text of its file less the name, for grading.
func NewClass(t testing.TB, address, file string) *Class {
	t.Helper()
	c := &Class{t: t, Book: Open(t, address)}
	c.Edit(file)
	_, err := regrading.Admit(t.Context(), c.Book, c.Course, c.Course.Assignments)
	require.NoError(t, err)
	return c
}

// Edit replaces the course file.
func (c *Class) Edit(file string) {
	c.t.Helper()
	dir := c.t.TempDir()
	require.NoError(c.t, os.WriteFile(filepath.Join(dir, config.File), []byte("name = 'Test'\n"+file), 0o600))
	var err error
	c.Course, err = config.Load(dir)
	require.NoError(c.t, err)
}

// Write is the book's, and must succeed.
func (c *Class) Write(change func(*gradebook.Tx) error) {
	c.t.Helper()
	require.NoError(c.t, c.Book.Write(c.t.Context(), change))
}

// View is the book's, and must succeed.
func (c *Class) View(read func(*gradebook.Ledger)) {
	c.t.Helper()
	require.NoError(c.t, c.Book.View(c.t.Context(), func(l *gradebook.Ledger) error { read(l); return nil }))
}

// Time reads a time in the course's zone.
func (c *Class) Time(text string) time.Time {
	c.t.Helper()
	at, err := c.Course.ParseTime(text)
	require.NoError(c.t, err)
	return at
}

// Exercise finds one of the course's exercises.
func (c *Class) Exercise(id string) exercise.Exercise {
	c.t.Helper()
	for _, a := range c.Course.Assignments {
		for _, e := range a.Exercises {
			if e.ID == id {
				return e
			}
		}
	}
	require.FailNow(c.t, "no such exercise", id)
	return exercise.Exercise{}
}

// Source is a snapshot that holds a text.
func Source(text string) grader.Snapshot {
	return grader.Snapshot{Files: map[string][]byte{"a.go": []byte(text)}}
}

// Submit hands in the [Source] of a text.
func (c *Class) Submit(student, id, text, at string) {
	c.t.Helper()
	c.Write(func(tx *gradebook.Tx) error {
		_, err := tx.Submit(c.t.Context(), student, id, Source(text), gradebook.Delivery{At: c.Time(at), Clock: gradebook.Pushed})
		return err
	})
}

// Task names a stage of grading the [Source] of a text, as the course now stands.
func (c *Class) Task(id, text string, stage gradebook.Stage) gradebook.Task {
	return gradebook.Task{Basis: regrading.Current(c.Course, c.Exercise(id)).Name, Source: Source(text).Hash(), Stage: stage}
}

// Grade files a report in which one check fails, or with "", none. A benchmark is left for later.
func (c *Class) Grade(id, text string, failing exercise.Check) {
	c.t.Helper()
	c.Write(func(tx *gradebook.Tx) error {
		return tx.File(c.t.Context(), c.Task(id, text, gradebook.Checked), Checks(c.Exercise(id), gradebook.Checked, failing))
	})
}

// Bench files the report of a stage at which all but bench has passed.
func (c *Class) Bench(id, text string, stage gradebook.Stage, bench report.Check) {
	c.t.Helper()
	c.Write(func(tx *gradebook.Tx) error {
		return tx.File(c.t.Context(), c.Task(id, text, stage), WithBench(c.Exercise(id), bench))
	})
}

// WithBench makes up verdicts in which all but bench has passed.
func WithBench(e exercise.Exercise, bench report.Check) []report.Check {
	checks := Checks(e, gradebook.Timed, "")
	bench.Name = exercise.Bench
	checks[slices.Index(e.Checks(), exercise.Bench)] = bench
	return checks
}

// Term gives a student's standing.
func (c *Class) Term(student string) (term *scoring.Term) {
	c.t.Helper()
	c.View(func(l *gradebook.Ledger) { term = new(scoring.New(c.Course, l).Term(student)) })
	return term
}

// Checks makes up the verdicts of a stage, in which one check fails, or with "", none.
func Checks(e exercise.Exercise, stage gradebook.Stage, failing exercise.Check) (checks []report.Check) {
	failed := false
	for _, name := range e.Checks() {
		check := report.Check{Name: name, Status: report.Pass}
		switch {
		case failed:
			check.Status = report.Skip
		case name == failing:
			check.Status, check.Finding, failed = report.Fail, &report.Finding{Kind: report.KindCost, Title: "made up", Message: "At length."}, true
		case name == exercise.Bench && stage == gradebook.Checked:
			check.Status, check.Waived = report.Skip, true
		}
		for _, p := range e.PromisesOf(name) {
			if check.Status != report.Skip {
				check.Promises = append(check.Promises, report.Promise{Name: p.Name(), Status: check.Status, Finding: check.Finding})
			}
		}
		checks = append(checks, check)
	}
	return checks
}
