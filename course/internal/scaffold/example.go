package scaffold

import (
	"embed"
	"io/fs"
	"path"
	"strconv"

	"lockstep/assignments"
)

// The example is laid out as a course's folder.
//
//go:embed _example
var exampleFiles embed.FS

// example gives the working example of a new kind of object, for a copy with that id.
func example(catalogue assignments.Catalogue, id string) (original, error) {
	files, _ := fs.Sub(exampleFiles, "_example") // it fails only for an invalid name
	c, err := assignments.Load(files)
	if err != nil {
		return original{}, err
	}
	// A family of a name that is taken would hide the other one from its exercises.
	family := path.Base(id)
	for n := 2; len(assignments.GoFiles(catalogue.Files, path.Join(assignments.FamiliesFolder, family))) > 0; n++ {
		family = path.Base(id) + strconv.Itoa(n)
	}
	return original{Exercise: c.Exercises[0], files: files, reference: files, family: family}, nil
}
