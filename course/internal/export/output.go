package export

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// WriteFile writes the grades to a file.
func (g *Grades) WriteFile(file string, format Format) error {
	var data bytes.Buffer
	if err := g.Write(&data, format); err != nil {
		return err
	}
	return replaceFile(file, &data)
}

// replaceFile takes one step, so that a failure leaves an earlier export as it was. A new file is
// private to its owner.
func replaceFile(file string, data *bytes.Buffer) error {
	mode := fs.FileMode(0o600)
	switch info, err := os.Stat(file); {
	case err != nil:
	case info.IsDir():
		return fmt.Errorf("%s is a folder; give --output the name of a file", file)
	case !info.Mode().IsRegular(): // A pipe or a device is written to, not replaced.
		return os.WriteFile(file, data.Bytes(), mode)
	default:
		mode = info.Mode().Perm()
	}
	target := followed(file)
	temp, err := os.CreateTemp(filepath.Dir(target), tempPattern)
	if err != nil {
		return unwritable(file, err)
	}
	defer os.Remove(temp.Name())
	_ = temp.Chmod(mode) // Not every file system has modes.
	_, err = data.WriteTo(temp)
	if err = cmp.Or(err, temp.Sync(), temp.Close()); err == nil {
		err = os.Rename(temp.Name(), target)
	}
	return unwritable(file, err)
}

const tempPattern = ".lockstep-export-"

// replaceFolder makes dir appear whole or not at all. It takes the place of an empty folder only.
func replaceFolder(dir string, fill func(root string) error) error {
	target, err := filepath.Abs(followed(dir))
	if err != nil {
		return err
	}
	if entries, err := os.ReadDir(target); len(entries) > 0 || err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s is not an empty folder; remove it, or give --output a new name", dir)
	}
	temp, err := os.MkdirTemp(filepath.Dir(target), tempPattern)
	if err != nil {
		return unwritable(dir, err)
	}
	defer os.RemoveAll(temp)
	if err := fill(temp); err != nil {
		return err
	}
	_ = os.Remove(target) // It is empty or absent; otherwise the next step fails.
	return unwritable(dir, os.Rename(temp, target))
}

// followed gives where a link leads, so that the link itself stays.
func followed(name string) string {
	if target, err := filepath.EvalSymlinks(name); err == nil {
		return target
	}
	return name
}

// unwritable names the user's file in place of the temporary one.
func unwritable(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w; check that its folder exists, and that no program has it open", name, cmp.Or(errors.Unwrap(err), err))
}
