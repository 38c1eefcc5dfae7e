package work

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// AddPath puts a folder, a zip or a file from the disk into the tree, under a name.
// For a folder or a zip, the name may be ".".
func (t *Tree) AddPath(name, onDisk string) error {
	info, err := os.Stat(onDisk)
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return t.addFolder(name, onDisk)
	case !info.Mode().IsRegular():
		return fmt.Errorf("%w: it is neither a file nor a folder", ErrRefused)
	case IsZip(onDisk):
		f, err := os.Open(onDisk)
		if err != nil {
			return err
		}
		defer f.Close()
		return t.addZip(name, f, info.Size(), 1)
	}
	return t.Add(path.Dir(name), []Entry{diskEntry(path.Base(name), onDisk, info)})
}

// Read gives the tree of one folder, zip or file.
func Read(onDisk string) (*Tree, error) {
	t := new(Tree)
	return t, t.AddAll(onDisk)
}

// AddAll puts one folder, zip or file at the top of the tree.
func (t *Tree) AddAll(onDisk string) error {
	name := "."
	if info, err := os.Stat(onDisk); err == nil && !info.IsDir() && !IsZip(onDisk) {
		name = filepath.Base(onDisk)
	}
	return t.AddPath(name, onDisk)
}

func diskEntry(name, onDisk string, info fs.FileInfo) Entry {
	return Entry{Name: name, Size: info.Size(), Open: func() (io.ReadCloser, error) { return os.Open(onDisk) }}
}

func (t *Tree) addFolder(name, dir string) (err error) {
	if dir, err = filepath.Abs(dir); err != nil {
		return err
	}
	if dir, err = filepath.EvalSymlinks(dir); err != nil {
		return err
	}
	var entries []Entry
	seen := 0
	err = filepath.WalkDir(dir, func(onDisk string, d fs.DirEntry, err error) error {
		switch seen++; {
		case err != nil || onDisk == dir:
			return err
		case seen > maxEntries:
			return fmt.Errorf("%w: it has over %d files", ErrRefused, maxEntries)
		case Hidden(d.Name()) && d.IsDir():
			return fs.SkipDir
		}
		inside := filepath.ToSlash(strings.TrimPrefix(onDisk[len(dir):], string(filepath.Separator)))
		if d.Type()&fs.ModeSymlink != 0 {
			entries = append(entries, linkEntry(inside, onDisk)...)
		} else if info, err := d.Info(); err == nil && info.Mode().IsRegular() { // opening a named pipe would wait for ever
			entries = append(entries, diskEntry(inside, onDisk, info))
		}
		return nil
	})
	if err != nil {
		return err
	}
	return t.Add(name, entries)
}

// linkEntry gives nothing for a link that leads nowhere.
func linkEntry(name, onDisk string) []Entry {
	target, err := filepath.EvalSymlinks(onDisk)
	if err != nil {
		return nil
	}
	if target, err = filepath.Rel(filepath.Dir(onDisk), target); err != nil {
		target = "/" // on another drive
	}
	return []Entry{{Name: name, Link: true, Open: func() (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader(filepath.ToSlash(target))), nil
	}}}
}
