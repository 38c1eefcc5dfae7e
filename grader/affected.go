package grader

import (
	"path"
	"slices"
	"strings"

	"lockstep/grader/internal/source"
	"lockstep/internal/exercise"
)

// Affected reports whether a change to the Go files in some folders, relative to the submission
// in dir, reaches an exercise: through its own package, or through one that it imports.
func Affected(dir string, e exercise.Exercise, folders []string) bool {
	if slices.Contains(folders, e.ID) {
		return true
	}
	// The text is searched, since a package that is broken or gone leaves no syntax to follow.
	program, _ := source.Parse(source.Folder(dir).Given(e.Own), e.ID)
	for name, text := range program.Saved {
		if slices.ContainsFunc(folders, func(folder string) bool {
			return path.Dir(name) == folder || strings.Contains(string(text), "/"+folder+`"`)
		}) {
			return true
		}
	}
	return false
}
