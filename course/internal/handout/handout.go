// Package handout makes a student's repository: handouts, starters, a README, a workflow, and in
// [Checker] the student's copy of the grader. It copies from nothing but the embedded source and the
// course's catalogue, so it cannot give away a solution or the grading seed.
package handout

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"lockstep"
	"lockstep/assignments"
	"lockstep/course/internal/config"
	"lockstep/grader/install"
	"lockstep/internal/exercise"
)

const (
	// Checker is the folder that holds nothing of the student's, and may be replaced whole.
	Checker = install.Folder
	// Workflow is the file that GitHub Actions runs. It is absent if the course turns Actions off.
	Workflow = ".github/workflows/lockstep.yml"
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
	err := errors.Join(files.addAssignments(course.Catalogue.Files, exercises), files.refuseSolutions(course), files.addChecker(exercises))
	if err != nil {
		return nil, err
	}
	syllabus := exercise.Syllabus{Exercises: exercises, Effort: course.Effort, Skip: course.Skip, Own: map[string]exercise.Files{}}
	syllabus.Due = deadlines(course, exercises)
	for _, e := range exercises {
		if len(e.Own) > 0 {
			syllabus.Own[e.ID] = e.Public().Own
		}
	}
	if course.Dir != "" {
		syllabus.Course = course.Name
	}
	text, err := json.MarshalIndent(syllabus, "", "  ")
	if err != nil {
		return nil, err
	}
	files[install.Syllabus] = append(text, '\n')
	files.adaptPages(course, exercises)
	return files, errors.Join(files.addModules(exercises), files.addTemplates(course, exercises))
}

// addChecker copies from the embedded source. It has the built-in starters too, to compare with.
func (f Files) addChecker(exercises []exercise.Exercise) error {
	return fs.WalkDir(lockstep.Source, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		if _, isStarter, isHandout := given(name, exercises); isStarter || lockstep.InEveryCopy(name) && !isHandout {
			f[path.Join(Checker, name)], err = lockstep.Source.ReadFile(name)
		}
		return err
	})
}

// addAssignments copies the handouts and starters, as the course has them.
func (f Files) addAssignments(catalogue fs.FS, exercises []exercise.Exercise) error {
	return fs.WalkDir(catalogue, assignments.Folder, func(name string, entry fs.DirEntry, err error) error {
		if own, isStarter, isHandout := given(name, exercises); err == nil && !entry.IsDir() && (isStarter || isHandout) {
			f[own], err = fs.ReadFile(catalogue, name)
		}
		return err
	})
}

// given says what a file of the catalogue is to some exercises, and where a student has it.
func given(name string, exercises []exercise.Exercise) (own string, isStarter, isHandout bool) {
	own, inCatalogue := strings.CutPrefix(name, assignments.Folder+"/")
	if !inCatalogue || path.Base(own) == assignments.DefinitionFile {
		return "", false, false
	}
	return own, slices.ContainsFunc(exercises, func(e exercise.Exercise) bool { return strings.HasPrefix(own, e.ID+"/") && !e.Hides(name) }),
		slices.ContainsFunc(exercises, func(e exercise.Exercise) bool { return path.Dir(own) == e.Assignment() })
}

// refuseSolutions stops a reference that has been copied among the starters.
func (f Files) refuseSolutions(course *config.Course) error {
	holders := map[string]string{} // by text, less its layout
	squeezed := func(text []byte) string {
		return strings.Join(strings.Fields(strings.TrimPrefix(string(text), "\ufeff")), " ")
	}
	for name, text := range f {
		holders[squeezed(text)] = name
	}
	for _, e := range course.Catalogue.Exercises {
		dir := course.ReferenceOf(e.ID)
		if dir == "" {
			continue
		}
		solutions := os.DirFS(dir)
		names, holder := assignments.GoFiles(solutions, e.ID), ""
		// A starter may share some files with the solution, but not all.
		if len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool {
			text, err := fs.ReadFile(solutions, name)
			holder = holders[squeezed(text)]
			return err != nil || holder == ""
		}) {
			return fmt.Errorf("%s/%s is the solution in %s, and students would get it; leave only a starter there",
				assignments.Folder, holder, filepath.Join(dir, filepath.FromSlash(e.ID)))
		}
	}
	return nil
}
