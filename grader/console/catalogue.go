package console

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"lockstep/assignments"
	"lockstep/grader"
	"lockstep/internal/exercise"
)

// CourseFolder gives the folder of the course whose own exercises count, or "" if there is none.
func (ed Edition) CourseFolder() string {
	switch {
	case ed.Course == nil:
		return ""
	case filepath.Base(*ed.Course) == assignments.CourseFile:
		return filepath.Dir(*ed.Course)
	case *ed.Course == "" && isCourse("."):
		return "."
	}
	return *ed.Course
}

func isCourse(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, assignments.CourseFile))
	return err == nil
}

// Catalogue gives the exercises that the edition knows.
func (ed Edition) Catalogue() (assignments.Catalogue, error) {
	switch dir := ed.CourseFolder(); {
	case len(ed.Exercises) > 0:
		return assignments.Catalogue{Exercises: ed.Exercises}, nil
	case dir == "":
		return assignments.BuiltIn(), nil
	case !isCourse(dir):
		return assignments.Catalogue{}, fmt.Errorf("%s: no such file; give --course the folder of a course", filepath.Join(dir, assignments.CourseFile))
	default:
		return assignments.OfCourse(dir)
	}
}

// Known lists the edition's exercises, where a mistake in them is for some other step to report.
func (ed Edition) Known() []exercise.Exercise {
	catalogue, _ := ed.Catalogue()
	return catalogue.Exercises
}

// selectExercises is [grader.Select] within the edition, from the current folder.
func (ed Edition) selectExercises(dir string, patterns []string) (root string, exercises []exercise.Exercise, err error) {
	cwd, err := os.Getwd()
	if err != nil {
		return "", nil, err
	}
	// A submission must not set its own terms by posing as a course, so only --course trusts one there.
	unasked := ed.CourseFolder() != "" && *ed.Course == ""
	if !unasked || !holds(dir, cwd) {
		if root, exercises, err = ed.selectFrom(dir, cwd, patterns); !unasked || err != nil || !holds(root, cwd) {
			return root, exercises, err
		}
	}
	ed.Course = nil
	if root, exercises, err = ed.selectFrom(dir, cwd, patterns); err != nil {
		err = fmt.Errorf("%w\nThe course's own exercises count only with --dir for a submission in another folder, or with --course .", err) //nolint:revive,staticcheck // the dot is a folder
	}
	return root, exercises, err
}

// holds reports whether inner is dir or lies in it.
func holds(dir, inner string) bool {
	outer, err := os.Stat(filepath.Clean(dir))
	for ; err == nil; inner = filepath.Dir(inner) {
		if info, err := os.Stat(inner); err == nil && os.SameFile(outer, info) {
			return true
		}
		if inner == filepath.Dir(inner) {
			break
		}
	}
	return false
}

func (ed Edition) selectFrom(dir, cwd string, patterns []string) (root string, exercises []exercise.Exercise, err error) {
	catalogue, err := ed.Catalogue()
	if err != nil {
		return "", nil, err
	}
	root, exercises, err = grader.Select(catalogue, dir, cwd, patterns)
	if unknown, ok := errors.AsType[*assignments.UnknownError](err); ok && len(ed.Exercises) > 0 {
		err = ed.notHandedOut(unknown)
	}
	return root, exercises, err
}

func (ed Edition) notHandedOut(unknown *assignments.UnknownError) error {
	guess := ""
	if len(unknown.Guesses) > 0 {
		guess = " did you mean " + strings.Join(unknown.Guesses, " or ") + "?"
	}
	return fmt.Errorf("your course has not handed out %s;%s `git pull` fetches what is new, and `%s list` shows what you have",
		unknown.Pattern, guess, ed.Program)
}
