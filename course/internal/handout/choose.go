package handout

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"lockstep/assignments"
	"lockstep/course/internal/config"
	"lockstep/grader/install"
	"lockstep/internal/exercise"
)

// Catalogue is the course of an instructor without a course file: every exercise, as it is.
func Catalogue() *config.Course {
	course := &config.Course{Name: "Concurrent algorithms", Zone: time.UTC, GitHub: config.GitHub{Actions: config.OnPush}}
	course.Catalogue = assignments.BuiltIn()
	for _, e := range course.Catalogue.Exercises {
		if _, known := course.Assignment(e.Assignment()); !known {
			course.Assignments = append(course.Assignments, config.Assignment{ID: e.Assignment()})
		}
		last := &course.Assignments[len(course.Assignments)-1]
		last.Exercises = append(last.Exercises, e)
	}
	return course
}

// Released lists the exercises of a course that students may have at a time.
func Released(course *config.Course, now time.Time) (exercises []exercise.Exercise) {
	for _, a := range course.Assignments {
		if a.Released(now) {
			exercises = append(exercises, a.Exercises...)
		}
	}
	return exercises
}

// Choose lists the exercises for a handout in dir: those that patterns name, or without patterns
// those that are released; and those that an earlier handout has put there.
func Choose(course *config.Course, patterns []string, dir string, now time.Time) ([]exercise.Exercise, error) {
	if name := courseOf(dir); name != "" && course.Dir == "" {
		return nil, fmt.Errorf("%s is a handout of %q; give --course its folder, or students would get the catalogue on other terms", dir, name)
	}
	var all []exercise.Exercise
	for _, a := range course.Assignments {
		all = append(all, a.Exercises...)
	}
	var wanted []exercise.Exercise
	if len(patterns) == 0 {
		wanted = Released(course, now)
	}
	for _, pattern := range patterns {
		named, err := course.Catalogue.Match(pattern)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(named, among(all)) {
			return nil, fmt.Errorf("%s is not part of this course; add it to %s", pattern, filepath.Join(course.Dir, config.File))
		}
		wanted = append(wanted, named...)
	}
	return slices.DeleteFunc(all, func(e exercise.Exercise) bool {
		_, err := os.Stat(filepath.Join(dir, filepath.FromSlash(e.ID)))
		return !among(wanted)(e) && (err != nil || !install.IsHandout(os.DirFS(dir)))
	}), nil
}

// courseOf names the course that a folder was handed out for, if any.
func courseOf(dir string) string {
	var syllabus exercise.Syllabus
	if text, err := os.ReadFile(filepath.Join(dir, install.Syllabus)); err == nil {
		_ = json.Unmarshal(text, &syllabus) // a damaged one names no course, and is replaced
	}
	return syllabus.Course
}

func among(exercises []exercise.Exercise) func(exercise.Exercise) bool {
	return func(e exercise.Exercise) bool {
		return slices.ContainsFunc(exercises, func(other exercise.Exercise) bool { return other.ID == e.ID })
	}
}
