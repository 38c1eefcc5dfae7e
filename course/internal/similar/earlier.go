package similar

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"lockstep/course/internal/similar/tokens"
	"lockstep/internal/exercise"
)

// EarlierFolder is where a course keeps earlier years' work and public solutions.
const EarlierFolder = "earlier"

// The limits on a submission hold for earlier work too.
const (
	maxFileBytes     = 256 << 10
	maxSolutionBytes = 1 << 20
)

// shelf lists earlier work. It holds no source.
type shelf struct {
	exercises     []exercise.Exercise
	works         []earlierWork
	large, packed []string // left out
}

type earlierWork struct {
	Work
	exercise string // "" if its path names none
}

func (c Class) shelf(ctx context.Context) (*shelf, error) {
	s := &shelf{exercises: c.Course.Catalogue.Exercises}
	usual := filepath.Join(c.Course.Dir, EarlierFolder)
	if err := s.add(ctx, usual, EarlierFolder); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("earlier work: %w", err)
	}
	for _, dir := range c.Earlier {
		before := len(s.works)
		if err := s.add(ctx, dir, dir); errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("there is no %s; name a folder of earlier work or public solutions", dir)
		} else if err != nil {
			return nil, fmt.Errorf("earlier work: %w", err)
		} else if len(s.works) == before {
			return nil, fmt.Errorf("%s holds no Go file of at most %d KB; name a folder of solutions, and unpack any archives in it", dir, maxFileBytes>>10)
		}
	}
	return s, nil
}

// add takes each folder at or under a path as a solution. It follows no link to a folder but the path itself.
func (s *shelf) add(ctx context.Context, dir, label string) error {
	info, err := os.Stat(dir)
	if err != nil {
		return err
	}
	var entries []fs.DirEntry
	if !info.IsDir() {
		entries, dir, label = []fs.DirEntry{fs.FileInfoToDirEntry(info)}, filepath.Dir(dir), filepath.Dir(label)
	} else if entries, err = os.ReadDir(dir); err != nil {
		return err
	}
	var names []string
	for _, entry := range entries {
		name := entry.Name()
		switch {
		case strings.HasPrefix(name, ".") || slices.Contains([]string{"vendor", "__MACOSX", exercise.FlawedFolder}, name):
		case entry.IsDir():
			if err := s.add(ctx, filepath.Join(dir, name), filepath.Join(label, name)); err != nil {
				return err
			}
		case slices.Contains([]string{".zip", ".tar", ".gz", ".tgz", ".7z", ".rar"}, strings.ToLower(filepath.Ext(name))):
			s.packed = append(s.packed, filepath.Join(label, name))
		case isSource(strings.ToLower(name)):
			names = append(names, name)
		}
	}
	return s.addFiles(ctx, dir, label, names, info.IsDir())
}

// addFiles takes the files of a folder as one solution if they can be, and otherwise each as one.
func (s *shelf) addFiles(ctx context.Context, dir, label string, names []string, together bool) error {
	var paths []string
	var size int64
	declared := map[string]bool{}
	for _, name := range names {
		file := filepath.Join(dir, name)
		info, err := os.Stat(file)
		if err != nil || !info.Mode().IsRegular() || info.Size() > maxFileBytes {
			s.large = append(s.large, filepath.Join(label, name))
			continue
		}
		paths, size = append(paths, file), size+info.Size()
		if together = together && size <= maxSolutionBytes; together && len(names) > 1 {
			files, err := readEarlier(ctx, []string{file})
			if err != nil {
				return err
			}
			functions := tokens.Functions(files[name])
			together = !slices.ContainsFunc(functions, func(f string) bool { return declared[f] })
			for _, f := range functions {
				declared[f] = true
			}
		}
	}
	if together && len(paths) > 0 {
		s.put(label, paths)
		return nil
	}
	for _, file := range paths {
		s.put(filepath.Join(label, filepath.Base(file)), []string{file})
	}
	return nil
}

func (s *shelf) put(label string, paths []string) {
	w := earlierWork{Work: Work{ID: filepath.ToSlash(label), paths: paths}}
	if !strings.Contains(w.ID, "/") { // so that it is never taken for a student's id
		w.ID = "./" + w.ID
	}
	for _, e := range s.exercises {
		if strings.Contains("/"+w.ID+"/", "/"+e.ID+"/") {
			w.exercise = e.ID
		}
	}
	s.works = append(s.works, w)
}

// authors gives the work that may solve an exercise.
func (s *shelf) authors(id string) (authors []*author) {
	for _, w := range s.works {
		if w.exercise == id || w.exercise == "" {
			authors = append(authors, &author{solutions: []*solution{{Work: w.Work}}, earlier: true})
		}
	}
	return authors
}

func (s *shelf) notes() (notes []string) {
	if len(s.large) > 0 {
		notes = append(notes, fmt.Sprintf("Left out, as not a plain file of at most %d KB: %s.", maxFileBytes>>10, some(s.large)))
	}
	if len(s.packed) > 0 {
		notes = append(notes, fmt.Sprintf("Archives are not read, so unpack them: %s.", some(s.packed)))
	}
	return notes
}

// withoutRepeats keeps one of the earlier works that are the same, or five mirrors of a public
// solution would make it common.
func withoutRepeats(authors []*author) (kept []*author) {
	inClass, onShelf := map[fingerprint]bool{}, map[fingerprint]bool{}
	for _, a := range authors {
		if !a.earlier {
			for _, s := range a.solutions {
				inClass[s.sum()] = true
			}
			kept = append(kept, a)
		} else if sum := a.solutions[0].sum(); !onShelf[sum] {
			onShelf[sum], a.echo = true, inClass[sum]
			kept = append(kept, a)
		}
	}
	return kept
}

func readEarlier(ctx context.Context, paths []string) (map[string][]byte, error) {
	files := map[string][]byte{}
	for _, file := range paths {
		text, err := os.ReadFile(file)
		if err == nil {
			text, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), text)
		}
		if err != nil {
			return nil, fmt.Errorf("earlier work: %w", err)
		}
		files[filepath.Base(file)] = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	return files, ctx.Err()
}
