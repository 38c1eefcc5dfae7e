package scaffold

import (
	"embed"
	"io/fs"
	"path"
	"slices"
	"strconv"

	"lockstep/assignments"
	"lockstep/internal/exercise"
)

// The examples are laid out as a course's folder.
//
//go:embed _example
var exampleFiles embed.FS

// example gives a working one for a copy with that id: of Go tests, or else of a new kind of object.
func example(catalogue assignments.Catalogue, id string, byTests bool) (original, error) {
	files, _ := fs.Sub(exampleFiles, "_example") // it fails only for an invalid name
	c, err := assignments.Load(files)
	if err != nil {
		return original{}, err
	}
	e := c.Exercises[slices.IndexFunc(c.Exercises, func(e exercise.Exercise) bool { return e.ByTests() == byTests })]
	if byTests {
		return original{Exercise: e, files: files, reference: files}, nil
	}
	// A family of a name that is taken would hide the other one from its exercises.
	family := path.Base(id)
	for n := 2; len(assignments.GoFiles(catalogue.Files, path.Join(assignments.FamiliesFolder, family))) > 0; n++ {
		family = path.Base(id) + strconv.Itoa(n)
	}
	return original{Exercise: e, files: files, reference: files, family: family}, nil
}
