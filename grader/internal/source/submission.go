package source

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"

	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// DefaultModule is the import path of a submission without a go.mod.
const DefaultModule = "coursework"

// Submission is a folder with <assignment>/<exercise>/*.go. It is only ever read.
type Submission struct {
	Files fs.FS
	// ImportPath is what a go.mod in or above the folder calls it, if there is one.
	ImportPath string

	own exercise.Files // see [Submission.Given]
}

// Folder is the submission in a folder on disk.
func Folder(dir string) Submission {
	if abs, err := filepath.Abs(dir); err == nil {
		dir = abs
	}
	s := Submission{Files: confined(dir)}
	for below := ""; ; dir, below = filepath.Dir(dir), path.Join(filepath.Base(dir), below) {
		if module := moduleAt(confined(dir), "."); module != "" {
			s.ImportPath = path.Join(module, below)
			return s
		}
		if dir == filepath.Dir(dir) {
			return s
		}
	}
}

// moduleAt gives the module path that a go.mod in dir declares, or "".
func moduleAt(files fs.FS, dir string) string {
	text, err := readFile(files, path.Join(dir, "go.mod"))
	if err != nil {
		return ""
	}
	return modfile.ModulePath(text)
}

// resolve finds the folder of the student's own that an import in the folder from refers to.
func (s Submission) resolve(importPath, from string) (dir string, ok bool) {
	type module struct{ path, dir string }
	var modules []module
	for ; from != "."; from = path.Dir(from) {
		modules = append(modules, module{moduleAt(s.Files, from), from})
	}
	for _, m := range append(modules, module{s.ImportPath, "."}, module{DefaultModule, "."}) {
		rest, found := strings.CutPrefix(importPath+"/", m.path+"/")
		if dir := path.Join(m.dir, rest); found && m.path != "" && s.Has(dir) {
			return dir, true
		}
	}
	return "", false
}

// Has reports whether dir holds Go files, or cannot be read, which loading it will explain.
func (s Submission) Has(dir string) bool {
	_, err := s.goFiles(dir)
	return !errors.Is(err, ErrMissing)
}

// goFiles lists the files in dir that the go command would look at, tests aside.
func (s Submission) goFiles(dir string) ([]string, error) {
	if info, err := fs.Stat(s.Files, dir); errors.Is(err, fs.ErrNotExist) || err == nil && !info.IsDir() {
		return nil, ErrMissing
	}
	entries, err := fs.ReadDir(s.Files, dir)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, entry := range entries {
		if !entry.IsDir() && IsGoFile(entry.Name()) {
			names = append(names, path.Join(dir, entry.Name()))
		}
	}
	if len(names) == 0 {
		return nil, ErrMissing
	}
	return names, nil
}

// IsGoFile reports whether a file of this name is part of a solution, as a test or an editor's copy is not.
func IsGoFile(name string) bool {
	return path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go") && !strings.ContainsAny(name[:1], "._#~")
}

// LinkOut is the [*Fault] of a symbolic link that leads out of the submission.
func LinkOut(name string) error {
	return fault(report.KindRule, "link out of the submission", report.Site{File: name},
		"%s is a symbolic link that leads out of the submission. Put a copy in its place.", name)
}

// confined is a folder on disk whose symbolic links may not lead out of it.
type confined string

func (c confined) Open(name string) (fs.File, error) {
	if !fs.ValidPath(name) {
		return nil, fs.ErrNotExist
	}
	root, err := filepath.EvalSymlinks(string(c))
	if err != nil {
		return nil, err
	}
	target, err := filepath.EvalSymlinks(filepath.Join(root, filepath.FromSlash(name)))
	if errors.Is(err, fs.ErrPermission) {
		return nil, err
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", name, fs.ErrNotExist)
	}
	// What git keeps in a clone, such as a token in its configuration, is no part of the submission.
	inside, err := filepath.Rel(root, target)
	if err != nil || !filepath.IsLocal(inside) || slices.Contains(strings.Split(filepath.ToSlash(inside), "/"), ".git") {
		return nil, LinkOut(name)
	}
	// Opening a named pipe would wait for ever.
	if info, err := os.Stat(target); err == nil && !info.IsDir() && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: %w", name, fs.ErrNotExist)
	}
	return os.Open(target)
}
