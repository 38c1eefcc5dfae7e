// Package similar finds solutions that share uncommon code. What it finds is evidence for a person:
// it cannot tell who copied, or whether both followed a third. It runs nothing and writes nothing.
package similar

import (
	"context"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"lockstep/assignments"
	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/internal/exercise"
)

// Class is whose work to compare.
type Class struct {
	Course   *config.Course
	Book     *gradebook.Book
	Students []roster.Student
	Earlier  []string // folders of earlier work, besides the course's [EarlierFolder]
}

// Result is what was found for one exercise. It never changes.
type Result struct {
	Exercise string
	Compared int    // students and teams with work
	Pairs    []Pair // most alike first
	TooShort bool   // most solutions have too little code of their own to tell
	Notes    []string
}

// Pair is two solutions that are alike.
type Pair struct {
	Exercise   string
	A, B       Work
	Similarity float64 // Tokens, as a share of the smaller solution's uncommon code
	Tokens     int     // that are in both, and neither common nor from the starter

	shared  []fingerprint // sorted
	starter *starter
}

// Work is one side of a pair.
type Work struct {
	ID         string                // on the roster, and for a team its first member's; for earlier work, its path
	Mates      []string              // the team's other members
	Submission *gradebook.Submission // nil for earlier work
	Counts     bool                  // the score goes by Submission, or before grading, it is the newest in time

	rank  int      // among its author's solutions
	paths []string // of earlier work
}

// Pair finds the listed pair of two ids, in either order.
func (r *Result) Pair(a, b string) (Pair, bool) {
	for _, p := range r.Pairs {
		if p.A.is(a) && p.B.is(b) || p.A.is(b) && p.B.is(a) {
			return p, true
		}
	}
	return Pair{}, false
}

func (w Work) is(id string) bool { return w.ID == id || slices.Contains(w.Mates, id) }

// Find compares the solutions of one exercise. It must not be called inside a view of the book.
func (c Class) Find(ctx context.Context, id string) (*Result, error) {
	results, notes, err := c.FindAll(ctx, []string{id})
	if err != nil {
		return nil, err
	}
	results[0].Notes = append(results[0].Notes, notes...)
	return results[0], nil
}

// FindAll is [Class.Find] for several exercises. The notes are about none in particular.
func (c Class) FindAll(ctx context.Context, ids []string) (results []*Result, notes []string, err error) {
	shelf, err := c.shelf(ctx)
	if err != nil {
		return nil, nil, err
	}
	sets, err := c.handedIn(ctx, ids)
	if err != nil {
		return nil, nil, err
	}
	for _, set := range sets {
		result, err := c.compare(ctx, set, shelf)
		if err != nil {
			return nil, nil, err
		}
		results = append(results, result)
	}
	return results, shelf.notes(), nil
}

func (c Class) compare(ctx context.Context, set handedIn, shelf *shelf) (*Result, error) {
	r := &Result{Exercise: set.exercise.ID, Compared: len(set.authors)}
	if r.Compared == 0 {
		return r, nil
	}
	given, err := starterOf(set.exercise)
	if err != nil {
		return nil, err
	}
	authors := slices.Concat(set.authors, shelf.authors(r.Exercise))
	var cut []string
	for _, a := range authors {
		if whole, err := a.read(ctx, c.Book, given); err != nil {
			return nil, err
		} else if !whole {
			cut = append(cut, a.solutions[0].ID)
		}
	}
	authors = withoutRepeats(authors)
	r.Pairs = match(authors)
	for i := range r.Pairs {
		r.Pairs[i].Exercise, r.Pairs[i].starter = r.Exercise, given
	}
	r.noteShort(set.authors)
	r.noteCrowds(authors)
	if len(cut) > 0 {
		r.note("Too large to be compared in full: the work of %s.", some(cut))
	}
	return r, nil
}

// read takes the prints of a's solutions, and reports whether all were within the limits.
func (a *author) read(ctx context.Context, book *gradebook.Book, given *starter) (whole bool, err error) {
	whole, size := true, 0
	for _, s := range a.solutions {
		if size >= maxAuthorBytes {
			return false, nil
		}
		files, err := s.files(ctx, book)
		if err != nil {
			return false, err
		}
		for _, text := range files {
			size += len(text)
		}
		var fits bool
		s.prints, fits = given.read(files)
		whole = whole && fits
	}
	return whole, nil
}

func starterOf(e *exercise.Exercise) (*starter, error) {
	source, files := assignments.Source(e.Own), map[string][]byte{}
	for _, name := range assignments.GoFiles(source, path.Join(assignments.Folder, e.ID)) {
		text, err := fs.ReadFile(source, name)
		if err != nil {
			return nil, fmt.Errorf("the starter of %s: %w", e.ID, err)
		}
		files[name] = text
	}
	return newStarter(files), nil
}

// files gives the Go source of w.
func (w Work) files(ctx context.Context, book *gradebook.Book) (map[string][]byte, error) {
	if w.Submission == nil {
		return readEarlier(ctx, w.paths)
	}
	snapshot, err := book.Source(ctx, w.Submission.Source)
	for name := range snapshot.Files {
		if !isSource(name) {
			delete(snapshot.Files, name)
		}
	}
	return snapshot.Files, err
}

func isSource(name string) bool {
	return strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go")
}
