// Package scaffold starts an exercise in a course's folder, as a copy of another. It does not read
// the course file, which may already name the exercise, or not yet.
package scaffold

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"lockstep/assignments"
	"lockstep/internal/exercise"
)

// Write starts the exercise id in the course in dir, and lists the files that it wrote. It copies
// the exercise that like names, or else an example: with byTests one that Go tests grade, and otherwise
// one with a family of its own. It adds to the assignment's handout, and changes no other file.
func Write(dir, id, like string, byTests bool) (written []string, err error) {
	if _, err := os.Stat(filepath.Join(dir, assignments.CourseFile)); err != nil {
		return nil, fmt.Errorf("%s: no such file; give --course the folder of a course, or make one with `lockstep init DIR`",
			filepath.Join(dir, assignments.CourseFile))
	}
	if err := assignments.CheckID(id); err != nil {
		return nil, err
	}
	catalogue, err := assignments.OfCourse(dir)
	if err != nil {
		return nil, err
	}
	if _, builtIn := assignments.BuiltIn().Find(id); builtIn && assignments.Tidy(like) != id {
		return nil, fmt.Errorf("%s is built in; choose another name, or to change it, run: lockstep new %[1]s --like %[1]s", id)
	}
	from, err := choose(catalogue, dir, id, like, byTests)
	if err != nil {
		return nil, err
	}
	files, err := from.copyAs(id)
	if err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
			return nil, fmt.Errorf("%s already exists, so nothing was written; edit it, or choose another name", filepath.Join(dir, name))
		}
	}
	handout := path.Join(assignments.Folder, path.Dir(id), assignments.HandoutFile)
	if text, changed := from.addSection(dir, handout, id); changed {
		files[handout] = text
	}
	return write(dir, files)
}

// original is an exercise to copy.
type original struct {
	exercise.Exercise
	files     fs.FS  // laid out as a course's folder
	reference fs.FS  // likewise; nil if it has no solution to copy
	family    string // if not "", the name of the copy of its family
}

func choose(catalogue assignments.Catalogue, dir, id, like string, byTests bool) (original, error) {
	if like == "" {
		return example(catalogue, id, byTests)
	}
	matches, err := catalogue.Match(like)
	if err != nil {
		return original{}, err
	}
	if matches[0].ID != assignments.Tidy(like) {
		return original{}, fmt.Errorf("--like %s: name one exercise of the assignment, such as %s", like, matches[0].ID)
	}
	o := original{Exercise: matches[0], files: catalogue.Files}
	if o.ID != id && assignments.OwnReference(dir, o.ID) != "" {
		o.reference = os.DirFS(dir)
	}
	return o, nil
}

var orderLine = regexp.MustCompile(`(?m)^order *=.*\n`)

// copyAs gives the files of a copy with another id.
func (o original) copyAs(id string) (exercise.Files, error) {
	files := exercise.Files{}
	copyFolder := func(from fs.FS, folder, old, name string) error {
		dir := path.Join(folder, old)
		return fs.WalkDir(from, dir, func(file string, entry fs.DirEntry, err error) error {
			if errors.Is(err, fs.ErrNotExist) {
				return nil
			} else if err != nil || entry.IsDir() {
				return err
			}
			text, err := fs.ReadFile(from, file)
			files[path.Join(folder, name, strings.TrimPrefix(file, dir))] = renamed(text, old, name)
			return err
		})
	}
	err := copyFolder(o.files, assignments.Folder, o.ID, id)
	if o.reference != nil {
		err = errors.Join(err, copyFolder(o.reference, assignments.ReferenceFolder, o.ID, id),
			copyFolder(o.reference, path.Join(assignments.ReferenceFolder, "mutants"), o.ID, id))
	}
	definition := path.Join(assignments.Folder, id, assignments.DefinitionFile)
	if id != o.ID {
		files[definition] = orderLine.ReplaceAll(files[definition], nil)
	}
	if o.family != "" {
		err = errors.Join(err, copyFolder(o.files, assignments.FamiliesFolder, o.Family, o.family))
		files[definition] = []byte(strings.Replace(string(files[definition]), `family = "`+o.Family, `family = "`+o.family, 1))
	}
	return files, err
}

// renamed gives a file of the package in one folder as it must read in another.
func renamed(text []byte, old, name string) []byte {
	clause := regexp.MustCompile(`(?m)^(// Package |package )` + regexp.QuoteMeta(path.Base(old)) + `(_test)?\b`)
	text = clause.ReplaceAll(text, []byte("${1}"+path.Base(name)+"${2}"))
	if strings.Contains(old, "/") {
		text = regexp.MustCompile(`\b`+regexp.QuoteMeta(old)+`\b`).ReplaceAllLiteral(text, []byte(name))
	}
	return text
}

// termsNote stands in a course's handout, where a copy of the terms would go out of date.
const termsNote = "Students find here what is allowed, and the points and bounds, as the course then sets them.\n"

// addSection gives the text of the course's handout with a section on the copy, unless it has one.
func (o original) addSection(dir, handout, id string) (_ []byte, changed bool) {
	copied := exercise.Exercise{ID: id, Title: o.Title}
	text, err := os.ReadFile(filepath.Join(dir, handout))
	changed = err != nil
	if changed {
		if text, err = fs.ReadFile(assignments.BuiltIn().Files, handout); err != nil {
			text = []byte("# " + path.Dir(id) + "\n")
		}
	}
	if _, described := assignments.Section(string(text), copied); described {
		return text, changed
	}
	source, _ := fs.ReadFile(o.files, path.Join(assignments.Folder, o.Assignment(), assignments.HandoutFile)) // a course's may have none
	section, found := assignments.Section(string(source), o.Exercise)
	if !found {
		section = ""
	}
	section = assignments.Restate(string(renamed([]byte(section), o.ID, id)), copied, termsNote)
	return []byte(strings.TrimRight(string(text), "\r\n") + "\n\n" + section), true
}

func write(dir string, files exercise.Files) (written []string, err error) {
	names := slices.Sorted(maps.Keys(files))
	// The definition comes last, since the course cannot be read while it lacks its starter or family.
	last := slices.IndexFunc(names, func(name string) bool { return path.Base(name) == assignments.DefinitionFile })
	for _, name := range slices.Concat(names[:last], names[last+1:], names[last:last+1]) {
		file := filepath.Join(dir, filepath.FromSlash(name))
		if err := errors.Join(os.MkdirAll(filepath.Dir(file), 0o777), os.WriteFile(file, files[name], 0o666)); err != nil {
			return written, err
		}
		written = append(written, name)
	}
	return written, nil
}
