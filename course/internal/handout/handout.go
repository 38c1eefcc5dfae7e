// Package handout makes a student's repository: handouts, starters, a README, a workflow, and in
// [Checker] the student's copy of the grader. It reads nothing but the embedded source and the
// course file, so it cannot give away a solution or the grading seed.
package handout

import (
	"encoding/json"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"lockstep"
	"lockstep/assignments"
	"lockstep/course/internal/config"
	"lockstep/internal/exercise"
)

const (
	// Checker is the folder that holds nothing of the student's, and may be replaced whole.
	Checker = ".lockstep"
	// Workflow is the file that GitHub Actions runs. It is absent if the course turns Actions off.
	Workflow = ".github/workflows/lockstep.yml"

	command      = "cmd/student/lockstep"
	syllabusFile = Checker + "/" + command + "/syllabus.json"
)

// Files is a repository: the text of each file, by its path with slashes. None is executable.
type Files map[string][]byte

// Repository makes the repository for some exercises of a course, as they stand in its
// assignments. The same arguments always give the same files.
func Repository(course *config.Course, exercises []exercise.Exercise) (Files, error) {
	if len(exercises) == 0 {
		return nil, errors.New("no assignment is released yet, so there is nothing to hand out")
	}
	files := Files{}
	if err := files.addSource(exercises); err != nil {
		return nil, err
	}
	syllabus := exercise.Syllabus{Exercises: exercises, Effort: course.Effort, Skip: course.Skip}
	if course.Dir != "" {
		syllabus.Course = course.Name
	}
	text, err := json.MarshalIndent(syllabus, "", "  ")
	if err != nil {
		return nil, err
	}
	files[syllabusFile] = append(text, '\n')
	files.adaptPages(course, exercises)
	return files, errors.Join(files.addModules(), files.addTemplates(course, exercises))
}

// addSource copies from the embedded source. A starter goes to the student's folder, and also to
// the checker's, which compares the two.
func (f Files) addSource(exercises []exercise.Exercise) error {
	return fs.WalkDir(lockstep.Source, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := lockstep.Source.ReadFile(name)
		own, inCatalogue := strings.CutPrefix(name, "assignments/")
		isStarter := inCatalogue && path.Base(name) != assignments.DefinitionFile &&
			slices.ContainsFunc(exercises, func(e exercise.Exercise) bool { return strings.HasPrefix(own, e.ID+"/") })
		isHandout := inCatalogue && slices.ContainsFunc(exercises, func(e exercise.Exercise) bool { return path.Dir(own) == e.Assignment() })
		if isStarter || isHandout {
			f[own] = text
		}
		if isStarter || lockstep.InEveryCopy(name) && !isHandout {
			f[path.Join(Checker, name)] = text
		}
		return err
	})
}
