package intake

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"lockstep/assignments"
	"lockstep/course/internal/gradebook"
)

var catalogue = sync.OnceValue(func() map[string]bool {
	ids := map[string]bool{}
	for _, e := range assignments.All() {
		ids[e.ID] = true
	}
	return ids
})

// readFolder reads the submission in dir, or in the folder that it was wrapped in.
func (c *Collector) readFolder(dir string, d gradebook.Delivery) (work, error) {
	root, err := findRoot(os.DirFS(dir))
	if err != nil {
		return work{}, err
	}
	return c.capture(filepath.Join(dir, filepath.FromSlash(root)), d)
}

// findRoot gives the topmost folder that holds an <assignment>/<exercise>, or "" if none does.
// Go files without one are an error: they may be right work in the wrong place.
func findRoot(files fs.FS) (string, error) {
	var stray string
	for level := []string{"."}; len(level) > 0; {
		var roots, below []string
		for _, dir := range level {
			entries, err := fs.ReadDir(files, dir)
			if err != nil {
				return "", err
			}
			for _, entry := range entries {
				name := path.Join(dir, entry.Name())
				switch {
				case !wanted(name, true):
				case catalogue()[path.Base(dir)+"/"+entry.Name()]:
					roots = append(roots, path.Dir(dir))
				case entry.IsDir():
					below = append(below, name)
				case stray == "" && path.Ext(name) == ".go":
					stray = name
				}
			}
		}
		if roots = slices.Compact(roots); len(roots) == 1 {
			return roots[0], nil
		} else if len(roots) > 1 {
			return "", fmt.Errorf("%w: it holds the work more than once, in %.200s", errUnfit, strings.Join(roots, " and "))
		}
		level = below
	}
	if stray != "" {
		return "", fmt.Errorf("%w: it has Go files, such as %.100q, but none in <assignment>/<exercise>/", errUnfit, stray)
	}
	return "", nil
}
