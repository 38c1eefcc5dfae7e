package grader

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"lockstep/assignments"
	"lockstep/grader/internal/source"
	"lockstep/internal/exercise"
	"lockstep/internal/spelling"
)

// Select finds the submission and the exercises that a command line means. Without dir, cwd may be
// the submission or lie in one of its assignments. Without patterns, it selects what is there.
func Select(dir, cwd string, patterns []string) (root string, exercises []exercise.Exercise, err error) {
	here := ""
	if root = dir; dir == "" {
		root, here = locate(cwd)
	} else if !filepath.IsAbs(dir) {
		root = filepath.Join(cwd, dir)
	}
	shown := cmp.Or(dir, root)
	if info, err := os.Stat(root); errors.Is(err, fs.ErrNotExist) {
		return "", nil, fmt.Errorf("%s: no such folder; give --dir the folder that holds your assignments", shown)
	} else if err != nil {
		return "", nil, err
	} else if !info.IsDir() {
		return "", nil, fmt.Errorf("%s is a file; give --dir the folder that holds your assignments", shown)
	}
	// A folder that holds an exercise's own files was surely meant as that exercise.
	if dir != "" && len(held(root, assignments.All())) == 0 {
		if above, inside := locate(root); inside != "" {
			root, here = above, inside
		}
	}
	if everything := len(patterns) == 1 && patterns[0] != "" && tidy(patterns[0]) == "."; len(patterns) > 0 && !everything {
		exercises, err = Match(relativeTo(root, cwd, patterns))
		return root, exercises, err
	}
	if exercises = named(here); len(exercises) == 1 && exercises[0].ID == here {
		return root, exercises, nil
	}
	if here == "" {
		exercises = assignments.All()
	}
	if exercises = held(root, exercises); len(exercises) == 0 {
		return "", nil, fmt.Errorf("%s holds no exercises; a solution lies in <assignment>/<exercise>/, such as %s/, "+
			"and `lockstep list` shows the names", cmp.Or(dir, cwd), assignments.All()[0].ID)
	}
	return root, exercises, nil
}

// locate gives the submission that dir is in, and the assignment or exercise that it is in there.
func locate(dir string) (root, here string) {
	if len(held(dir, assignments.All())) > 0 {
		return dir, ""
	}
	for at := dir; at != filepath.Dir(at); at = filepath.Dir(at) {
		parent := filepath.Dir(at)
		if id := filepath.Base(parent) + "/" + filepath.Base(at); len(named(id)) > 0 {
			return filepath.Dir(parent), id
		}
		if assignment := filepath.Base(at); len(held(parent, named(assignment))) > 0 {
			return parent, assignment
		}
	}
	return dir, ""
}

func held(root string, exercises []exercise.Exercise) []exercise.Exercise {
	submission := source.Folder(root)
	return slices.DeleteFunc(exercises, func(e exercise.Exercise) bool { return !submission.Has(e.ID) })
}

// relativeTo turns patterns that are paths from cwd, such as "lazy" or "../lazy", into names.
func relativeTo(root, cwd string, patterns []string) []string {
	names := slices.Clone(patterns)
	for i, pattern := range patterns {
		target := filepath.FromSlash(tidy(pattern))
		if !filepath.IsAbs(target) {
			target = filepath.Join(cwd, target)
		}
		name, err := filepath.Rel(root, target)
		if err == nil && len(named(tidy(pattern))) == 0 && len(named(filepath.ToSlash(name))) > 0 {
			names[i] = name
		}
	}
	return names
}

// Match gives the exercises that patterns name, in teaching order; no pattern names them all.
func Match(patterns []string) ([]exercise.Exercise, error) {
	wanted := map[string]bool{}
	for _, pattern := range patterns {
		matches := named(tidy(pattern))
		if len(matches) == 0 {
			return nil, unknown(pattern)
		}
		for _, e := range matches {
			wanted[e.ID] = true
		}
	}
	return slices.DeleteFunc(assignments.All(), func(e exercise.Exercise) bool { return len(patterns) > 0 && !wanted[e.ID] }), nil
}

// tidy undoes what shells and Go habits add to a name: `.\queues\`, "./queues/...".
func tidy(pattern string) string {
	return path.Clean(strings.TrimSuffix(strings.ReplaceAll(pattern, `\`, "/"), "/..."))
}

func named(name string) []exercise.Exercise {
	return slices.DeleteFunc(assignments.All(), func(e exercise.Exercise) bool { return e.ID != name && e.Assignment() != name })
}

func unknown(pattern string) error {
	if guesses := nearest(tidy(pattern)); len(guesses) > 0 {
		return fmt.Errorf("there is no assignment or exercise %q; did you mean %s?", pattern, strings.Join(guesses, " or "))
	}
	return fmt.Errorf("there is no assignment or exercise %q; `lockstep list` shows them all", pattern)
}

// nearest gives the assignments and exercises that typed may mean.
func nearest(typed string) []string {
	var names []string
	for _, e := range assignments.All() {
		if !slices.Contains(names, e.Assignment()) {
			names = append(names, e.Assignment())
		}
		names = append(names, e.ID)
	}
	return spelling.Nearest(typed, names, func(name string) []string { return []string{name, path.Base(name)} })
}
