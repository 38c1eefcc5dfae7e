package grader

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"lockstep/assignments"
	"lockstep/grader/internal/source"
	"lockstep/grader/work"
	"lockstep/internal/exercise"
)

// Select finds the submission and the exercises that a command line means. Without dir, cwd may be
// the submission or lie in one of its assignments. Without patterns, it selects what is there.
func Select(c assignments.Catalogue, dir, cwd string, patterns []string) (root string, exercises []exercise.Exercise, err error) {
	here := ""
	if root = dir; dir == "" {
		root, here = locate(c, cwd)
	} else if !filepath.IsAbs(dir) {
		root = filepath.Join(cwd, dir)
	}
	shown := cmp.Or(dir, root)
	if info, err := os.Stat(root); errors.Is(err, fs.ErrNotExist) {
		return "", nil, fmt.Errorf("%s: no such folder; give --dir the folder that holds your assignments", shown)
	} else if err != nil {
		return "", nil, err
	} else if !info.IsDir() && !work.IsZip(root) && filepath.Ext(root) != ".go" {
		return "", nil, fmt.Errorf("%s is a file; give --dir the folder that holds your assignments, a zip or a .go file", shown)
	}
	// A folder that holds an exercise's own files was surely meant as that exercise.
	if dir != "" && len(held(root, c.Exercises)) == 0 {
		if above, inside := locate(c, root); inside != "" {
			root, here = above, inside
		}
	}
	if everything := len(patterns) == 1 && patterns[0] != "" && assignments.Tidy(patterns[0]) == "."; len(patterns) > 0 && !everything {
		exercises, err = c.Match(relativeTo(c, root, cwd, patterns)...)
		return root, exercises, err
	}
	if exercises = c.Named(here); len(exercises) == 1 && exercises[0].ID == here {
		return root, exercises, nil
	}
	if here == "" {
		exercises = c.Exercises
	}
	layout := Survey(root, exercises, c.Exercises...)
	if exercises = slices.DeleteFunc(slices.Clone(exercises), func(e exercise.Exercise) bool { return !layout.holds(e) }); len(exercises) == 0 {
		return "", nil, fmt.Errorf("%s holds no exercises%s; a solution lies in <assignment>/<exercise>/, such as %s/, "+
			"and `lockstep list` shows the names", cmp.Or(dir, cwd), printable(layout.obstacle(), maxMessage), c.Exercises[0].ID)
	}
	return root, exercises, nil
}

// locate gives the submission that dir is in, and the assignment or exercise that it is in there.
func locate(c assignments.Catalogue, dir string) (root, here string) {
	if len(held(dir, c.Exercises)) > 0 {
		return dir, ""
	}
	for at := dir; at != filepath.Dir(at); at = filepath.Dir(at) {
		parent := filepath.Dir(at)
		if id := filepath.Base(parent) + "/" + filepath.Base(at); len(c.Named(id)) > 0 {
			return filepath.Dir(parent), id
		}
		if assignment := filepath.Base(at); len(held(parent, c.Named(assignment))) > 0 {
			return parent, assignment
		}
	}
	return dir, ""
}

func held(root string, exercises []exercise.Exercise) []exercise.Exercise {
	submission := source.Folder(root)
	return slices.DeleteFunc(slices.Clone(exercises), func(e exercise.Exercise) bool { return !submission.Has(e.ID) })
}

// relativeTo turns patterns that are paths from cwd, such as "lazy" or "../lazy", into names.
func relativeTo(c assignments.Catalogue, root, cwd string, patterns []string) []string {
	names := slices.Clone(patterns)
	for i, pattern := range patterns {
		target := filepath.FromSlash(assignments.Tidy(pattern))
		if !filepath.IsAbs(target) {
			target = filepath.Join(cwd, target)
		}
		name, err := filepath.Rel(root, target)
		if err == nil && len(c.Named(assignments.Tidy(pattern))) == 0 && len(c.Named(filepath.ToSlash(name))) > 0 {
			names[i] = name
		}
	}
	return names
}
