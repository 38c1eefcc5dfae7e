package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"lockstep/assignments"
	"lockstep/grader"
	"lockstep/internal/exercise"
)

// addCourseFlag does nothing in a student's copy, which has its course compiled in.
func (ed edition) addCourseFlag(cmd *cobra.Command) {
	if ed.course != nil {
		cmd.Flags().StringVar(ed.course, "course", "", "also know the exercises of the course in `DIR` (default: the current folder, if it is one)")
		cobra.CheckErr(cmd.MarkFlagDirname("course"))
	}
}

// courseFolder gives the folder of the course whose own exercises count, or "" if there is none.
func (ed edition) courseFolder() string {
	switch {
	case ed.course == nil:
		return ""
	case filepath.Base(*ed.course) == assignments.CourseFile:
		return filepath.Dir(*ed.course)
	case *ed.course == "" && isCourse("."):
		return "."
	}
	return *ed.course
}

func isCourse(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, assignments.CourseFile))
	return err == nil
}

func (ed edition) catalogue() (assignments.Catalogue, error) {
	switch dir := ed.courseFolder(); {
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

// known lists the edition's exercises, where a mistake in them is for some other step to report.
func (ed edition) known() []exercise.Exercise {
	catalogue, _ := ed.catalogue()
	return catalogue.Exercises
}

// selectExercises is [grader.Select] within the edition, from the current folder.
func (ed edition) selectExercises(dir string, patterns []string) (root string, exercises []exercise.Exercise, err error) {
	cwd, err := os.Getwd()
	if err != nil {
		return "", nil, err
	}
	// A submission must not set its own terms by posing as a course, so only --course trusts one there.
	unasked := ed.courseFolder() != "" && *ed.course == ""
	if !unasked || !holds(dir, cwd) {
		if root, exercises, err = ed.selectFrom(dir, cwd, patterns); !unasked || err != nil || !holds(root, cwd) {
			return root, exercises, err
		}
	}
	ed.course = nil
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

func (ed edition) selectFrom(dir, cwd string, patterns []string) (root string, exercises []exercise.Exercise, err error) {
	catalogue, err := ed.catalogue()
	if err != nil {
		return "", nil, err
	}
	root, exercises, err = grader.Select(catalogue, dir, cwd, patterns)
	if unknown, ok := errors.AsType[*assignments.UnknownError](err); ok && len(ed.Exercises) > 0 {
		err = ed.notHandedOut(unknown)
	}
	return root, exercises, err
}

func (ed edition) notHandedOut(unknown *assignments.UnknownError) error {
	guess := ""
	if len(unknown.Guesses) > 0 {
		guess = " did you mean " + strings.Join(unknown.Guesses, " or ") + "?"
	}
	return fmt.Errorf("your course has not handed out %s;%s `git pull` fetches what is new, and `%s list` shows what you have",
		unknown.Pattern, guess, ed.program)
}
