// Package assignments reads the catalogue. An assignment is a folder with a handout, and an exercise
// is a folder in it, with an exercise.toml and a starter. The built-in ones lie beside this file, and
// a course's own are read in just the same way. No Go code in them is compiled or run here.
package assignments

import (
	"cmp"
	"errors"
	"fmt"
	"go/token"
	"io/fs"
	"math"
	"path"
	"regexp"
	"slices"
	"sync"

	"lockstep"
	"lockstep/internal/exercise"
)

// The names of the catalogue's folders and files, in Lockstep's source and in a course's folder alike.
const (
	Folder          = "assignments"
	FamiliesFolder  = "families"
	ReferenceFolder = "reference"
	DefinitionFile  = "exercise.toml"
	HandoutFile     = "README.md"
)

// Catalogue is a set of exercises, with the files that they were read from.
type Catalogue struct {
	Exercises []exercise.Exercise // in teaching order
	Files     fs.FS               // holds [Folder] and the families
}

// BuiltIn is the catalogue that Lockstep comes with. In a student's copy it has only the warm-up.
func BuiltIn() Catalogue {
	c := builtIn()
	c.Exercises = slices.Clone(c.Exercises)
	return c
}

var builtIn = sync.OnceValue(func() Catalogue {
	c, err := Load(lockstep.Source)
	if err != nil {
		panic(fmt.Errorf("this lockstep was built from a catalogue with mistakes:\n%w", err))
	}
	return c
})

// All lists every built-in exercise, in teaching order.
func All() []exercise.Exercise { return BuiltIn().Exercises }

// Find gives the exercise with an id.
func (c Catalogue) Find(id string) (exercise.Exercise, bool) {
	if i := slices.IndexFunc(c.Exercises, func(e exercise.Exercise) bool { return e.ID == id }); i >= 0 {
		return c.Exercises[i], true
	}
	return exercise.Exercise{}, false
}

// Load reads the catalogue in files. Its error has a line for each mistake, with its file and line.
func Load(files fs.FS) (Catalogue, error) {
	c := Catalogue{Files: files}
	order := map[string]int{} // of exercises, and of assignments by their first
	var mistakes []error
	for _, id := range definedIn(files) {
		e, place, err := load(files, id)
		if err != nil {
			mistakes = append(mistakes, err)
			continue
		}
		c.Exercises = append(c.Exercises, e)
		order[id] = cmp.Or(place, math.MaxInt)
		order[e.Assignment()] = min(order[id], cmp.Or(order[e.Assignment()], math.MaxInt))
	}
	slices.SortStableFunc(c.Exercises, func(a, b exercise.Exercise) int {
		return cmp.Or(cmp.Compare(order[a.Assignment()], order[b.Assignment()]),
			cmp.Compare(a.Assignment(), b.Assignment()), cmp.Compare(order[a.ID], order[b.ID]))
	})
	return c, errors.Join(mistakes...)
}

// definedIn lists the ids of the folders that hold a definition.
func definedIn(files fs.FS) (ids []string) {
	names, _ := fs.Glob(files, path.Join(Folder, "*", "*", DefinitionFile)) // the pattern is well formed
	for _, name := range names {
		ids = append(ids, path.Dir(name)[len(Folder+"/"):])
	}
	return ids
}

func load(files fs.FS, id string) (e exercise.Exercise, order int, err error) {
	dir := path.Join(Folder, id)
	file := path.Join(dir, DefinitionFile)
	if err := CheckID(id); err != nil {
		return e, 0, fmt.Errorf("%s: %w", dir, err)
	}
	text, err := fs.ReadFile(files, file)
	if err != nil {
		return e, 0, err
	}
	e, order, err = define(file, text, func(family string) bool {
		return packageName.MatchString(family) && len(GoFiles(files, path.Join(FamiliesFolder, family))) > 0
	}, testFiles{files, dir})
	if e.ID = id; err == nil && len(GoFiles(files, dir)) == 0 {
		err = fmt.Errorf("%s: the exercise has no starter; add a Go file with `package %s` and a function New", dir, e.Package())
	}
	if err == nil && e.Family == "" { // it is graded by tests
		err = testFiles{files, dir}.mistake()
	}
	return e, order, err
}

var (
	assignmentName = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,39}$`)
	packageName    = regexp.MustCompile(`^[a-z][a-z0-9_]{0,39}$`)
	// These mean something else to Go, or in the folders of the catalogue and the reference.
	reservedNames = []string{"internal", "vendor", "testdata", "main", "init", "kit", "mutants", "second"}
)

// CheckID says why an exercise cannot have an id, which is also its folder and names its package.
func CheckID(id string) error {
	assignment, name := path.Dir(id), path.Base(id)
	switch {
	case id != assignment+"/"+name || path.Dir(assignment) != ".":
		return fmt.Errorf("%q is no id of an exercise; write ASSIGNMENT/NAME, such as mine/bank", id)
	case !assignmentName.MatchString(assignment):
		return fmt.Errorf("an assignment cannot be called %q; use up to 40 lower-case letters, digits and hyphens", assignment)
	case !packageName.MatchString(name) || token.IsKeyword(name):
		return fmt.Errorf("an exercise cannot be called %q, since it names a Go package; use up to 40 lower-case letters and digits, and no keyword", name)
	}
	for _, part := range []string{assignment, name} {
		if slices.Contains(reservedNames, part) {
			return fmt.Errorf("the name %q is reserved; choose another", part)
		}
	}
	return nil
}
