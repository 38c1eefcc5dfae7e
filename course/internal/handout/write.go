package handout

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"slices"

	"lockstep/grader/install"
)

// Write puts the repository into a folder that is new, empty or an earlier handout. It replaces
// [Checker] whole, and no other file that has been changed; it lists those that it kept.
func (f Files) Write(dir string) (kept []string, err error) {
	if err := prepare(dir); err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	defer root.Close()
	update := f.Over(root.ReadFile)
	for _, name := range update.Remove {
		if err := root.Remove(name); err != nil {
			return nil, err
		}
	}
	if err := root.RemoveAll(Checker); err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(update.Write)) {
		if err := errors.Join(root.MkdirAll(path.Dir(name), 0o777), root.WriteFile(name, update.Write[name], 0o666)); err != nil {
			return nil, err
		}
	}
	return update.Kept, nil
}

// prepare refuses a folder with other things in it, such as a gradebook or solutions, since all
// that is there will be committed for students to read.
func prepare(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("%w; name a folder for the students' repository", err)
	}
	entries, err := os.ReadDir(dir)
	if err != nil || install.IsHandout(os.DirFS(dir)) {
		return err
	}
	for _, entry := range entries {
		if name := entry.Name(); name != ".git" && name != ".DS_Store" {
			return fmt.Errorf("%s holds %s and is not a handout; name a new or empty folder, since students get all that is in it", dir, name)
		}
	}
	return nil
}
