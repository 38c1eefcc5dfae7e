package selftest

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing/fstest"

	"lockstep/assignments"
	"lockstep/grader"
	"lockstep/grader/internal/source"
	"lockstep/internal/exercise"
)

// subject is a case that has not run yet.
type subject struct {
	exercise   exercise.Exercise
	role       Role
	name       string
	submission source.Submission
	mutant     mutant
	absent     bool  // a course need not have a reference for its own exercise
	broken     error // why a mutant cannot be made
	// tune, if set, gives the submission, which takes measuring.
	tune func(context.Context, *grader.Session) (source.Submission, error)
}

// subjectsOf finds everything under the reference folder that belongs to e.
func subjectsOf(reference string, e exercise.Exercise) []subject {
	all := []subject{
		{exercise: e, role: Reference, submission: source.Folder(reference)},
		{exercise: e, role: Starter, submission: source.Starters(e.Own)},
	}
	if reference == "" {
		all[0].absent, all[0].name = true, "(there is none in "+path.Join(assignments.ReferenceFolder, e.ID)+")"
		return all
	}
	files := os.DirFS(reference)
	styles, _ := fs.Glob(files, "second/*") // the patterns are well formed
	for _, style := range styles {
		if second := source.Folder(filepath.Join(reference, style)); second.Has(e.ID) {
			all = append(all, subject{exercise: e, role: Second, name: path.Base(style), submission: second})
		}
	}
	mutants, _ := fs.Glob(files, "mutants/"+e.ID+"/*.txtar")
	for _, file := range mutants {
		s := subject{exercise: e, role: Mutant, name: strings.TrimSuffix(path.Base(file), ".txtar")}
		if err := s.mutate(reference, file); err != nil {
			s.broken = fmt.Errorf("%s: %w", file, err)
		}
		all = append(all, s)
	}
	return all
}

func (s *subject) mutate(reference, file string) error {
	text, err := os.ReadFile(filepath.Join(reference, file))
	if err != nil {
		return err
	}
	if s.mutant, err = parseMutant(text); err != nil {
		return err
	}
	e, m := s.exercise, s.mutant
	if !slices.Contains(e.Checks(), m.check) {
		return fmt.Errorf("%s has no %s check", e.ID, m.check)
	}
	if m.promise != "" && !slices.ContainsFunc(e.PromisesOf(m.check), func(p exercise.Promise) bool { return p.Name() == m.promise }) {
		return fmt.Errorf("the %s check of %s has no promise %q", m.check, e.ID, m.promise)
	}
	from := filepath.Join(reference, cmp.Or(m.from, e.ID))
	files, err := readSolution(from, e.Package())
	if err != nil {
		return err
	}
	if files, err = m.apply(files); err != nil {
		return err
	}
	s.submission = source.Folder(filepath.Dir(filepath.Dir(from)))
	mutated := overlay{below: s.submission.Files, dir: e.ID, files: fstest.MapFS{}}
	for name, text := range files {
		mutated.files[path.Join(e.ID, name)] = &fstest.MapFile{Data: []byte(text)}
	}
	s.submission.Files = mutated
	return nil
}

// readSolution gives the source files in dir by name, as package pkg.
func readSolution(dir, pkg string) (map[string]string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	files := map[string]string{}
	for _, entry := range entries {
		if name := entry.Name(); path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go") {
			text, err := os.ReadFile(filepath.Join(dir, name))
			if err != nil {
				return nil, err
			}
			files[name] = renamePackage(string(text), pkg)
		}
	}
	return files, nil
}

// overlay replaces the Go files of one folder, and leaves the helper packages around it in reach.
type overlay struct {
	below fs.FS
	dir   string
	files fstest.MapFS
}

func (o overlay) Open(name string) (fs.File, error) {
	if name == o.dir || o.files[name] != nil {
		return o.files.Open(name)
	}
	return o.below.Open(name)
}
