package assignments

import (
	"io/fs"
	"path"
	"slices"
	"strings"
	"testing/fstest"

	"lockstep/internal/exercise"
)

// GoFiles lists the files of the package in dir, tests aside.
func GoFiles(files fs.FS, dir string) (names []string) {
	entries, _ := fs.ReadDir(files, dir) // a folder that is not there has none
	for _, entry := range entries {
		if name := path.Join(dir, entry.Name()); !entry.IsDir() && isSource(name) {
			names = append(names, name)
		}
	}
	return names
}

func isSource(name string) bool {
	return path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go") && !isLitter(name)
}

// isLitter reports whether a file or folder is one that editors, git or file managers leave about.
func isLitter(name string) bool {
	base := path.Base(name)
	return strings.ContainsAny(base[:1], "._#~") || strings.HasSuffix(base, "~") || base == "Thumbs.db" ||
		slices.Contains([]string{".bak", ".orig", ".rej", ".swp", ".tmp"}, path.Ext(base))
}

// layers is a course's files over others. A file hides the one of its name, and a Go package hides
// the whole of the one below it, whatever their files are called.
type layers struct {
	top   fstest.MapFS
	below fs.FS
}

func layered(top exercise.Files, below fs.FS) fs.FS {
	if len(top) == 0 {
		return below
	}
	l := layers{fstest.MapFS{}, below}
	for name, text := range top {
		l.top[name] = &fstest.MapFile{Data: text}
	}
	return l
}

func (l layers) hides(name string) bool {
	_, err := l.top.Stat(name)
	return err == nil || isSource(name) && len(GoFiles(l.top, path.Dir(name))) > 0
}

// Open leaves the listing of a folder to ReadDir.
func (l layers) Open(name string) (fs.File, error) {
	if l.hides(name) {
		return l.top.Open(name)
	}
	return l.below.Open(name)
}

func (l layers) ReadDir(dir string) ([]fs.DirEntry, error) {
	entries, err := l.top.ReadDir(dir)
	if err != nil {
		return fs.ReadDir(l.below, dir)
	}
	below, _ := fs.ReadDir(l.below, dir) // the folder may be the course's alone
	for _, entry := range below {
		if !l.hides(path.Join(dir, entry.Name())) {
			entries = append(entries, entry)
		}
	}
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return entries, nil
}
