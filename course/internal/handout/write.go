package handout

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
)

// manifest has a line for each file outside [Checker], as it was handed out. It tells a later
// Write which of them somebody has changed since.
const manifest = Checker + "/handed-out.sum"

func manifestLine(name string, text []byte) string {
	return fmt.Sprintf("%x  %s\n", sha256.Sum256(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))), name)
}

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
	before, _ := root.ReadFile(manifest) // without it, every file counts as changed
	var after strings.Builder
	writes := Files{}
	for _, name := range slices.Sorted(maps.Keys(f)) {
		if !strings.HasPrefix(name, Checker+"/") {
			after.WriteString(manifestLine(name, f[name]))
			if text, err := root.ReadFile(name); err == nil && !bytes.Equal(text, f[name]) && !bytes.Contains(before, []byte(manifestLine(name, text))) {
				kept = append(kept, name)
				continue
			}
		}
		writes[name] = f[name]
	}
	writes[manifest] = []byte(after.String())
	if text, err := root.ReadFile(Workflow); err == nil && f[Workflow] == nil && bytes.Contains(before, []byte(manifestLine(Workflow, text))) {
		if err := root.Remove(Workflow); err != nil {
			return nil, err
		}
	}
	if err := root.RemoveAll(Checker); err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(writes)) {
		if err := errors.Join(root.MkdirAll(path.Dir(name), 0o777), root.WriteFile(name, writes[name], 0o666)); err != nil {
			return nil, err
		}
	}
	return kept, nil
}

// IsHandout reports whether a folder is a student's repository.
func IsHandout(dir string) bool {
	_, err := fs.Stat(os.DirFS(dir), path.Join(Checker, command))
	return err == nil
}

// prepare refuses a folder with other things in it, such as a gradebook or solutions, since all
// that is there will be committed for students to read.
func prepare(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("%w; name a folder for the students' repository", err)
	}
	entries, err := os.ReadDir(dir)
	if err != nil || IsHandout(dir) {
		return err
	}
	for _, entry := range entries {
		if name := entry.Name(); name != ".git" && name != ".DS_Store" {
			return fmt.Errorf("%s holds %s and is not a handout; name a new or empty folder, since students get all that is in it", dir, name)
		}
	}
	return nil
}
